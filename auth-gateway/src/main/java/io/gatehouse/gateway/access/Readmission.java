package io.gatehouse.gateway.access;

import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Asks whether the caller of a request that is still open may go on. It counts against no limit. */
@Singleton
public class Readmission {

    private final AppGate apps;
    private final SessionCookies sessions;
    private final DownstreamTokens downstreamTokens;

    Readmission(AppGate apps, SessionCookies sessions, DownstreamTokens downstreamTokens) {
        this.apps = apps;
        this.sessions = sessions;
        this.downstreamTokens = downstreamTokens;
    }

    /** Fails with the refusal that a new request would get, once the key, the grant or the session has ended. */
    public Uni<?> confirm(AccessRequest attempt, Visitor visitor, DownstreamTokens.@Nullable ActingUser user) {
        if (visitor instanceof Visitor.App app) {
            Uni<Visitor> asItIsNow = apps.readmit(attempt, app);
            return user == null && app.userToken().isEmpty()
                    ? asItIsNow
                    : asItIsNow.chain(now -> downstreamTokens.forTeamService(attempt, now, user));
        }
        if (visitor instanceof Visitor.Guest
                || (visitor instanceof Visitor.Operator operator && operator.session() == null)) {
            return Uni.createFrom().voidItem();
        }
        return sessions.requireLive(attempt.request());
    }
}

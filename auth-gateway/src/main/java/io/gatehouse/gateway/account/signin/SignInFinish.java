package io.gatehouse.gateway.account.signin;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.atproto.Authorization;
import io.gatehouse.gateway.account.atproto.CodeExchange;
import io.gatehouse.gateway.account.atproto.PdsGrants;
import io.gatehouse.gateway.account.sessions.BrowserSessions;
import io.gatehouse.gateway.account.users.Users;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** From the callback to a session. */
@Singleton
class SignInFinish {
    private static final LocalPath DENIED = new LocalPath("/?error=access_denied");

    private final PendingSignIns pending;
    private final CodeExchange exchange;
    private final PdsGrants grants;
    private final Users users;
    private final BrowserSessions sessions;
    private final SignInMetrics metrics;

    SignInFinish(
            PendingSignIns pending,
            CodeExchange exchange,
            PdsGrants grants,
            Users users,
            BrowserSessions sessions,
            SignInMetrics metrics) {
        this.pending = pending;
        this.exchange = exchange;
        this.grants = grants;
        this.users = users;
        this.sessions = sessions;
        this.metrics = metrics;
    }

    /** Returns where to send the browser. */
    Uni<LocalPath> finish(HttpServerRequest browser, Callback callback) {
        return pending.take(browser, new Secret(requireNonNullElse(callback.state(), "")))
                .invoke(taken ->
                        callback.requireIssuer(taken.authorization().server().issuer()))
                .chain(taken -> callback.denied()
                        ? Uni.createFrom().item(DENIED)
                        : signIn(browser, taken.authorization(), callback.requireCode())
                                .replaceWith(taken.returnTo()))
                .invoke(() -> metrics.count("callback", callback.denied() ? "access_denied" : "success"))
                .onFailure()
                .invoke(failure -> metrics.count("callback", failure));
    }

    private Uni<Void> signIn(HttpServerRequest browser, Authorization authorization, String code) {
        return exchange.redeem(authorization, code)
                .chain(verified -> users.record(verified.account())
                        .chain(() -> sessions.signIn(browser, verified.grant()))
                        .onFailure()
                        .call(() -> grants.revoke(verified.grant())));
    }
}

package io.gatehouse.gateway.access;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.TokenVerifier;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.keycheck.ActivityReporter;
import io.gatehouse.gateway.keycheck.Allowance;
import io.gatehouse.gateway.keycheck.KeyCheck;
import io.gatehouse.gateway.keycheck.KeyDirectory;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import org.eclipse.microprofile.jwt.JsonWebToken;
import org.jspecify.annotations.Nullable;

/** Admits an app by its key, or by a JWT that it got with one. Either way the key's decision has the last word. */
@Singleton
public class AppGate {

    private final KeyDirectory directory;
    private final KeyCheck keyCheck;
    private final TokenVerifier verifier;
    private final Refusals refusals;
    private final ActivityReporter activity;
    private final Clock clock;

    private record Presented(KeyRef key, @Nullable JsonWebToken jwt) {}

    AppGate(
            KeyDirectory directory,
            KeyCheck keyCheck,
            TokenVerifier verifier,
            Refusals refusals,
            ActivityReporter activity,
            Clock clock) {
        this.directory = directory;
        this.keyCheck = keyCheck;
        this.verifier = verifier;
        this.refusals = refusals;
        this.activity = activity;
        this.clock = clock;
    }

    public Uni<Visitor> admit(Attempt attempt, Secret credential) {
        return identify(attempt, credential).chain(found -> {
            if (found.isEmpty()) {
                return refusals.unknownCredential(attempt);
            }
            Presented presented = found.get();
            if (attempt.namedApp() != null
                    && !attempt.namedApp().equals(presented.key().appId().value())) {
                return refusals.anotherAppsKey(attempt, presented.key());
            }
            return keyCheck.check(presented.key(), !attempt.access().has(Term.UNLIMITED))
                    .map(checked -> judge(attempt, checked, presented.jwt()));
        });
    }

    private Uni<Optional<Presented>> identify(Attempt attempt, Secret credential) {
        return credential.reveal().startsWith(ApiKeys.PREFIX)
                ? directory.identify(credential, attempt.request()).map(key -> key.map(ref -> new Presented(ref, null)))
                : verifier.verify(credential.reveal(), Audience.PARTNER)
                        .map(token -> token.map(jwt -> new Presented(KeyRef.in(jwt), jwt)));
    }

    private Visitor judge(Attempt attempt, KeyCheck.Checked checked, @Nullable JsonWebToken jwt) {
        Decision decision = checked.decision();
        requireLive(attempt, decision, jwt);
        activity.used(decision.key());
        requireAllowance(attempt, checked.allowance());
        requireTerms(attempt, decision, jwt != null);
        Rights rights = jwt == null ? decision.rights() : decision.rights().within(Caller.rightsIn(jwt));
        requireRights(attempt, decision.key(), rights);
        refusals.admitted();
        return new Visitor.App(decision, rights);
    }

    private void requireLive(Attempt attempt, Decision decision, @Nullable JsonWebToken jwt) {
        if (decision.appStatus() == AppStatus.REVOKED) {
            throw refusals.of(attempt, decision.key(), Reason.APP_REVOKED);
        }
        KeyStatus status = decision.keyStatusAt(clock.instant());
        if (!status.works()) {
            throw refusals.of(attempt, decision.key(), Reason.ofDeadKey(status));
        }
        if (jwt != null && decision.revokedTokens().contains(jwt.getTokenID())) {
            throw refusals.of(attempt, decision.key(), Reason.TOKEN_REVOKED);
        }
        if (decision.appStatus() == AppStatus.PAUSED) {
            throw refusals.of(attempt, decision.key(), Reason.APP_PAUSED);
        }
    }

    private void requireAllowance(Attempt attempt, @Nullable Allowance allowance) {
        if (allowance == null) {
            return;
        }
        if (allowance.isExceeded()) {
            refusals.limited();
        }
        allowance.enforce(attempt.request().response());
    }

    private void requireTerms(Attempt attempt, Decision decision, boolean byJwt) {
        Access access = attempt.access();
        if (!access.admits(Who.APP)) {
            throw refusals.of(attempt, decision.key(), Reason.NOT_FOR_APPS);
        }
        if (access.has(Term.ACTIVE_APP) && decision.appStatus() != AppStatus.ACTIVE) {
            throw refusals.of(attempt, decision.key(), Reason.APP_IS_DRAFT);
        }
        if (access.has(Term.KEY_ITSELF) && byJwt) {
            throw refusals.of(attempt, decision.key(), Reason.KEY_REQUIRED);
        }
        if (access.has(Term.PRIMARY_KEY) && !decision.primary()) {
            throw refusals.of(attempt, decision.key(), Reason.PRIMARY_KEY_REQUIRED);
        }
    }

    private void requireRights(Attempt attempt, KeyRef key, Rights rights) {
        if (rights.cover(attempt.access().needs())) {
            return;
        }
        Rights missing = attempt.access().needs().beyond(rights);
        if (!missing.scopes().isEmpty()) {
            throw refusals.of(attempt, key, Reason.missingScopes(missing.scopes()));
        }
        if (!missing.capabilities().isEmpty()) {
            throw refusals.of(attempt, key, Reason.missingCapabilities(missing.capabilities()));
        }
    }
}

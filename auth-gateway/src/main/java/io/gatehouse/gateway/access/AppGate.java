package io.gatehouse.gateway.access;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.TokenVerifier;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.oauth.UserToken;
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
    private final AuthFailures failures;
    private final ActivityReporter activity;
    private final EndedUserTokens endedTokens;
    private final Clock clock;

    private record Presented(KeyRef key, @Nullable JsonWebToken jwt) {}

    AppGate(
            KeyDirectory directory,
            KeyCheck keyCheck,
            TokenVerifier verifier,
            AuthFailures failures,
            ActivityReporter activity,
            EndedUserTokens endedTokens,
            Clock clock) {
        this.directory = directory;
        this.keyCheck = keyCheck;
        this.verifier = verifier;
        this.failures = failures;
        this.activity = activity;
        this.endedTokens = endedTokens;
        this.clock = clock;
    }

    public Uni<Visitor> admit(AccessRequest attempt, Secret credential) {
        return identify(attempt, credential).chain(found -> {
            if (found.isEmpty()) {
                return failures.unknownCredential(attempt);
            }
            Presented presented = found.get();
            PresentedKey.note(attempt.request(), presented.key());
            if (attempt.namedApp() != null
                    && !attempt.namedApp().equals(presented.key().appId().value())) {
                return failures.anotherAppsKey(attempt, presented.key());
            }
            return check(attempt, presented)
                    .map(checked -> judge(attempt, checked, presented.jwt()))
                    .invoke(failures::admitted)
                    // This gateway can remember a dead key for longer than token-service keeps it.
                    .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 404)
                    .recoverWithUni(() -> failures.unknownCredential(attempt));
        });
    }

    /** A JWT that has only expired meanwhile still holds, or a long download would fail by chance. */
    Uni<Visitor> readmit(AccessRequest attempt, Visitor.App app) {
        return keyCheck.check(app.decision().key(), /* counted= */ false)
                .map(checked -> judge(attempt, checked, app.jwt()));
    }

    private Uni<KeyCheck.Checked> check(AccessRequest attempt, Presented presented) {
        boolean counted = !attempt.access().has(Term.UNLIMITED);
        JsonWebToken jwt = presented.jwt();
        if (jwt == null || !UserToken.is(jwt)) {
            return keyCheck.check(presented.key(), counted);
        }
        endedTokens.refuseIfKnown(attempt, jwt);
        return keyCheck.check(presented.key(), counted)
                .call(checked -> checked.decision().admitsAt(clock.instant())
                        ? endedTokens.refuseIfEnded(attempt, jwt, checked.decision())
                        : Uni.createFrom().voidItem());
    }

    private Uni<Optional<Presented>> identify(AccessRequest attempt, Secret credential) {
        return credential.reveal().startsWith(ApiKeys.PREFIX)
                ? directory.identify(credential, attempt.request()).map(key -> key.map(ref -> new Presented(ref, null)))
                : verifier.verify(credential.reveal(), Audience.PARTNER, Audience.USER)
                        .map(token -> token.map(jwt -> new Presented(KeyRef.in(jwt), jwt)));
    }

    private Visitor judge(AccessRequest attempt, KeyCheck.Checked checked, @Nullable JsonWebToken jwt) {
        Decision decision = checked.decision();
        requireLive(attempt, decision, jwt);
        activity.used(decision.key());
        requireAllowance(attempt, checked.allowance());
        requireTerms(attempt, decision, jwt);
        Rights rights = jwt == null ? decision.rights() : decision.rights().within(Caller.rightsIn(jwt));
        requireRights(attempt, decision.key(), rights, jwt == null ? "key" : "token");
        requireUsable(attempt, decision, rights);
        return new Visitor.App(decision, rights, jwt);
    }

    private void requireLive(AccessRequest attempt, Decision decision, @Nullable JsonWebToken jwt) {
        if (decision.appStatus() == AppStatus.REVOKED) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.APP_REVOKED);
        }
        KeyStatus status = decision.keyStatusAt(clock.instant());
        if (!status.works()) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.ofDeadKey(status));
        }
        if (jwt != null && decision.revokedTokens().contains(jwt.getTokenID())) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.TOKEN_REVOKED);
        }
        if (decision.appStatus() == AppStatus.PAUSED && !attempt.access().has(Term.WHILE_PAUSED)) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.APP_PAUSED);
        }
    }

    private void requireAllowance(AccessRequest attempt, @Nullable Allowance allowance) {
        if (allowance == null) {
            return;
        }
        if (allowance.isExceeded()) {
            failures.limited();
        }
        allowance.enforce(attempt.request().response());
    }

    private void requireTerms(AccessRequest attempt, Decision decision, @Nullable JsonWebToken jwt) {
        Access access = attempt.access();
        if (jwt != null && !access.has(Term.USER_TOKENS) && UserToken.is(jwt)) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.NOT_FOR_USER_TOKENS);
        }
        if (!access.admits(Who.APP)) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.NOT_FOR_APPS);
        }
        if (access.has(Term.ACTIVE_APP) && decision.appStatus() != AppStatus.ACTIVE) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.APP_IS_DRAFT);
        }
        if (access.has(Term.KEY_ITSELF) && jwt != null) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.KEY_REQUIRED);
        }
        if (access.has(Term.PRIMARY_KEY) && !decision.primary()) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.PRIMARY_KEY_REQUIRED);
        }
    }

    private void requireRights(AccessRequest attempt, KeyRef key, Rights rights, String credential) {
        if (rights.cover(attempt.access().needs())) {
            return;
        }
        Rights missing = attempt.access().needs().beyond(rights);
        if (!missing.scopes().isEmpty()) {
            throw failures.of(attempt, key, AuthFailureReason.missingScopes(credential, missing.scopes()));
        }
        if (!missing.capabilities().isEmpty()) {
            throw failures.of(attempt, key, AuthFailureReason.missingCapabilities(credential, missing.capabilities()));
        }
    }

    private void requireUsable(AccessRequest attempt, Decision decision, Rights rights) {
        Rights needs = attempt.access().needs();
        if (!needs.capabilities().isEmpty() && !decision.usable(rights).cover(needs)) {
            throw failures.of(attempt, decision.key(), AuthFailureReason.READ_ONLY);
        }
    }
}

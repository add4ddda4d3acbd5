package io.gatehouse.gateway.access;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.AuthFailure;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.keycheck.ActivityReporter;
import io.gatehouse.gateway.keycheck.KeyDirectory;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns a reason into an answer, and makes sure that the app concerned can learn of it. */
@Singleton
class AuthFailures {

    private static final String METRIC = "gatehouse.key.checks";

    private final ActivityReporter activity;
    private final KeyDirectory directory;
    private final MeterRegistry metrics;
    private final Counter admitted;
    private final Counter limited;
    private final Clock clock;

    AuthFailures(ActivityReporter activity, KeyDirectory directory, MeterRegistry metrics, Clock clock) {
        this.activity = activity;
        this.directory = directory;
        this.metrics = metrics;
        this.admitted = metrics.counter(METRIC, "outcome", "admitted");
        this.limited = metrics.counter(METRIC, "outcome", "rate_limited");
        this.clock = clock;
    }

    void admitted() {
        admitted.increment();
    }

    void limited() {
        limited.increment();
    }

    ApiException of(AccessRequest attempt, KeyRef key, AuthFailureReason reason) {
        note(attempt, Optional.of(key.appId()), key.keyId(), reason);
        return answer(attempt, reason);
    }

    ApiException noCredential(AccessRequest attempt) {
        Access access = attempt.access();
        if (!access.admits(Who.APP) || access.admits(Who.GUEST)) {
            return ApiException.unauthorized(
                    AuthFailureReason.NO_KEY.code(),
                    access.admits(Who.USER)
                            ? "Sign in to use this route."
                            : "This route needs the operator key in X-Operator-Key.");
        }
        if (attempt.action().endsWith(" /oauth/userinfo")) {
            return ApiException.unauthorized(
                    AuthFailureReason.NO_KEY.code(),
                    "Send the user's access token in the header Authorization: Bearer.");
        }
        note(attempt, attempt.namedAppId(), null, AuthFailureReason.NO_KEY);
        return ApiException.unauthorized(
                AuthFailureReason.NO_KEY.code(),
                attempt.speaksProtocol()
                        ? "This route needs the app's key in x-protocol-app-token."
                        : AuthFailureReason.NO_KEY.sentence());
    }

    Uni<Visitor> unknownCredential(AccessRequest attempt) {
        return attempt.speaksProtocol()
                ? byProtocol(attempt, AuthFailureReason.UNKNOWN_KEY)
                : stranger(attempt, AuthFailureReason.UNKNOWN_KEY, AuthFailureReason.UNKNOWN_KEY);
    }

    /** The native API does not tell one app whether another exists. */
    Uni<Visitor> anotherAppsKey(AccessRequest attempt, KeyRef key) {
        if (!attempt.access().refusesNobody()) {
            report(attempt, Optional.of(key.appId()), key.keyId(), AuthFailureReason.ANOTHER_APP_NAMED);
        }
        if (attempt.speaksProtocol()) {
            return byProtocol(attempt, AuthFailureReason.ANOTHER_APPS_KEY);
        }
        return stranger(
                attempt,
                AuthFailureReason.ANOTHER_APPS_KEY,
                attempt.action().contains(" /oauth/")
                        ? AuthFailureReason.ANOTHER_APPS_KEY
                        : AuthFailureReason.NO_SUCH_APP);
    }

    private Uni<Visitor> byProtocol(AccessRequest attempt, AuthFailureReason ifItExists) {
        return attempt.namedAppId()
                .map(app -> directory.statusOf(app, attempt.request()))
                .orElse(Uni.createFrom().item(Optional.empty()))
                .map(found -> found.map(
                                status -> status == AppStatus.REVOKED ? AuthFailureReason.APP_REVOKED : ifItExists)
                        .orElse(AuthFailureReason.NO_SUCH_APP))
                .chain(reason -> stranger(attempt, reason, reason));
    }

    private Uni<Visitor> stranger(AccessRequest attempt, AuthFailureReason noted, AuthFailureReason told) {
        note(attempt, attempt.namedAppId(), null, noted);
        return Uni.createFrom().failure(answer(attempt, told));
    }

    /** On a route that anyone may use, nobody is refused. */
    private void note(AccessRequest attempt, Optional<AppId> app, @Nullable UUID keyId, AuthFailureReason reason) {
        if (!attempt.access().refusesNobody()) {
            metrics.counter(METRIC, "outcome", reason.code()).increment();
            report(attempt, app, keyId, reason);
        }
    }

    private void report(AccessRequest attempt, Optional<AppId> app, @Nullable UUID keyId, AuthFailureReason reason) {
        AuthFailure.AuthFailureDetails details =
                new AuthFailure.AuthFailureDetails(reason.code(), reason.sentence(), keyId);
        app.ifPresent(
                id -> activity.refused(new AuthFailure(id, reason.type(), attempt.action(), clock.instant(), details)));
    }

    private static ApiException answer(AccessRequest attempt, AuthFailureReason reason) {
        int status = reason.status() == 401 && attempt.speaksProtocol() ? 403 : reason.status();
        return ApiException.of(status, reason.code(), reason.sentence());
    }
}

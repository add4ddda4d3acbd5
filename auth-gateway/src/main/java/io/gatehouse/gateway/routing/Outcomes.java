package io.gatehouse.gateway.routing;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RefusedCalls.RefusedBy;
import io.gatehouse.common.keys.RequestOutcome;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.access.PresentedKey;
import io.gatehouse.gateway.http.EdgeFilter;
import io.gatehouse.gateway.keycheck.RefusalCause;
import io.gatehouse.gateway.keycheck.RequestReporter;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;

/** Counts how each request ended, under its key, and notes the refusals that are no auth failures. */
@Singleton
public class Outcomes {

    private final RequestReporter reporter;

    Outcomes(RequestReporter reporter) {
        this.reporter = reporter;
    }

    /** For a request whose endpoint has answered, perhaps with a service's refusal. */
    public void served(AccessRequest attempt) {
        KeyRef key = PresentedKey.of(attempt.request());
        if (key == null) {
            return;
        }
        count(attempt, key);
        int status = attempt.request().response().getStatusCode();
        // Of the routes that take users' tokens, only those to guarded services pass a refusal on.
        if (status == 429 || (status / 100 == 4 && attempt.access().takesUserTokens())) {
            reporter.refused(new RefusalCause(
                    key, attempt.action(), RefusedBy.SERVICE, status, RefusalCode.of(attempt.request())));
        }
    }

    /** Answers with the failure, and counts that. */
    public void refuse(AccessRequest attempt, Throwable failure) {
        EdgeFilter.refuse(attempt.request(), failure);
        KeyRef key = PresentedKey.of(attempt.request());
        if (key == null) {
            return;
        }
        count(attempt, key);
        if (failure instanceof ApiException refusal && refusal.status() == 429) {
            reporter.refused(new RefusalCause(key, attempt.action(), RefusedBy.GATEWAY, 429, refusal.code()));
        }
    }

    private void count(AccessRequest attempt, KeyRef key) {
        HttpServerResponse response = attempt.request().response();
        reporter.answered(
                key, response.headWritten() ? RequestOutcome.of(response.getStatusCode()) : RequestOutcome.FAILED);
    }
}

package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RequestOutcome;
import io.gatehouse.common.keys.RequestReport;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;

/** Counts requests in memory, and tells token-service every five seconds, and once more before the gateway stops. */
@Singleton
public class RequestReporter {

    private static final Duration LAST_REPORTS_WITHIN = Duration.ofSeconds(4);

    private final UnreportedRequests unreported = new UnreportedRequests();
    private final TokenServiceClient tokens;
    private final Vertx vertx;
    private final Clock clock;
    private final BackgroundTask reporting;

    RequestReporter(TokenServiceClient tokens, Vertx vertx, Clock clock) {
        this.tokens = tokens;
        this.vertx = vertx;
        this.clock = clock;
        this.reporting = new BackgroundTask("Reporting requests", vertx, Duration.ofSeconds(5), this::reportNext);
    }

    public void answered(KeyRef key, RequestOutcome outcome) {
        unreported.count(key, outcome, clock.millis());
    }

    public void refused(RefusalCause cause) {
        unreported.count(cause, clock.millis());
    }

    /** By now the last request has been answered. */
    void stop(@Observes ShutdownEvent shutdown) {
        reporting.stop();
        try {
            Isolated.on(vertx.getOrCreateContext(), this::reportAll).await().atMost(LAST_REPORTS_WITHIN);
        } catch (RuntimeException failure) {
            Log.warnf("The last counts of requests could not be reported: %s", failure);
        }
    }

    /** A second try goes to another replica, since the first may be stopping too. */
    private Uni<Boolean> reportAll() {
        return Uni.createFrom()
                .deferred(this::reportNext)
                .onFailure()
                .retry()
                .atMost(2)
                .repeat()
                .whilst(reported -> reported)
                .collect()
                .last();
    }

    /** Gives false if there was nothing to report. */
    private Uni<Boolean> reportNext() {
        long lost = unreported.takeLost();
        if (lost > 0) {
            Log.warnf("%d counts of requests are lost, because token-service did not take them in time.", lost);
        }
        return unreported
                .next(clock.instant())
                .map(this::send)
                .orElse(Uni.createFrom().item(false));
    }

    private Uni<Boolean> send(RequestReport report) {
        return tokens.report(report).invoke(() -> unreported.confirm(report)).replaceWith(true);
    }
}

package io.gatehouse.webhook.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.webhook.delivery.Attempt;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import io.gatehouse.webhook.delivery.Job;
import io.gatehouse.webhook.delivery.Result;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What one call of {@code delivery-queue/run} sent. */
public record ProtocolRun(
        int claimedCount,
        long attemptedCount,
        long deliveredCount,
        long retryScheduledCount,
        long deadLetteredCount,
        long skippedCount,
        @NotNull Instant ranAt,
        @NotNull List<ProtocolRunResult> results) {

    private static final String SKIPPED = "skipped";

    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record ProtocolRunResult(
            @NotNull UUID deliveryId,
            @NotNull UUID subscriptionId,
            @NotNull String endpointUrl,
            @NotNull String outcome,
            @Nullable Integer statusCode,
            @Nullable String errorCode,
            @Nullable String errorMessage,
            int attemptCount) {}

    static ProtocolRun of(List<Result> sent, Instant now) {
        List<ProtocolRunResult> results =
                sent.stream().map(ProtocolRun::resultOf).toList();
        long skipped = count(results, SKIPPED);
        return new ProtocolRun(
                results.size(),
                results.size() - skipped,
                count(results, DeliveryStatus.DELIVERED.label()),
                count(results, DeliveryStatus.RETRYING.label()),
                count(results, DeliveryStatus.DEAD_LETTERED.label()),
                skipped,
                now,
                results);
    }

    private static ProtocolRunResult resultOf(Result result) {
        Job job = result.job();
        Optional<Attempt> attempt = Optional.ofNullable(result.attempt());
        return new ProtocolRunResult(
                job.id(),
                job.queue().webhookId(),
                job.endpoint().url(),
                attempt.map(made -> made.outcome().label()).orElse(SKIPPED),
                attempt.map(made -> ProtocolHistory.tellable(made.statusCode())).orElse(null),
                attempt.map(Attempt::errorKind).orElse(null),
                attempt.map(Attempt::errorMessage).orElse(null),
                attempt.map(Attempt::number).orElse(job.attemptCount()));
    }

    private static long count(List<ProtocolRunResult> results, String outcome) {
        return results.stream()
                .filter(result -> result.outcome().equals(outcome))
                .count();
    }
}

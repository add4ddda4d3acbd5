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
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What one call of {@code delivery-queue/run} sent. */
public record ProtocolRun(
        @Schema(description = "How many due deliveries this call took.")
        int claimedCount,

        @Schema(description = "How many of those it made an attempt at.")
        long attemptedCount,

        @Schema(description = "How many succeeded.") long deliveredCount,

        @Schema(description = "How many failed, and will be tried again.")
        long retryScheduledCount,

        @Schema(description = "How many failed, and were given up.")
        long deadLetteredCount,

        @Schema(description = "How many it took and did not attempt.")
        long skippedCount,

        @Schema(description = "When the run ended.") @NotNull
        Instant ranAt,

        @Schema(description = "One for each delivery that it took.") @NotNull
        List<ProtocolRunResult> results) {

    private static final String SKIPPED = "skipped";

    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record ProtocolRunResult(
            @Schema(description = "The delivery that was taken.") @NotNull
            UUID deliveryId,

            @Schema(description = "The subscription that it goes to.") @NotNull
            UUID subscriptionId,

            @Schema(description = "That subscription's URL.") @NotNull
            String endpointUrl,

            @Schema(description = "`delivered`, `retrying` or `dead_lettered`; or `skipped` if no attempt was made.")
            @NotNull
            String outcome,

            @Schema(description = "The receiver's HTTP status. Null if there was none from 100 to 599.") @Nullable
            Integer statusCode,

            @Schema(description = "The kind of failure, such as `http_status` or `timeout`. Null if none.") @Nullable
            String errorCode,

            @Schema(description = "The failure, in words for people. Null if none.") @Nullable
            String errorMessage,

            @Schema(description = "How many attempts the delivery has had, this one included.")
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

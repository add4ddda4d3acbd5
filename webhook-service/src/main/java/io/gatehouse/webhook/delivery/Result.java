package io.gatehouse.webhook.delivery;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended. There is no attempt when nothing could be sent.
 *
 * @param hold how long the receiver has asked the whole webhook to wait
 */
public record Result(Job job, Outcome outcome, @Nullable Attempt attempt, Duration hold) {

    static Result withdrawn(Job job) {
        return new Result(job, new Outcome.Dead(DeadReason.ACCESS_WITHDRAWN), null, Duration.ZERO);
    }

    static Result of(Job job, ReceiverResponse reply, Instant startedAt, Duration took, double chance) {
        Outcome outcome = judge(job, reply, chance);
        return new Result(
                job,
                outcome,
                new Attempt(
                        job.attemptNumber(),
                        startedAt,
                        (int) took.toMillis(),
                        outcome.status(),
                        reply.statusCode(),
                        reply.errorKind(),
                        reply.errorMessage(),
                        reply.text()),
                reply.hold());
    }

    private static Outcome judge(Job job, ReceiverResponse reply, double chance) {
        if (reply.errorKind() == null) {
            return new Outcome.Delivered();
        }
        if (Objects.equals(reply.statusCode(), 410)) {
            return new Outcome.Dead(DeadReason.GONE);
        }
        return RetrySchedule.waitAfter(
                        job.attemptNumber() - job.roundStart(), job.endpoint().retryPolicy(), chance)
                .filter(wait -> !job.isTest())
                .<Outcome>map(wait -> new Outcome.Retry(Collections.max(List.of(wait, reply.retryAfter()))))
                .orElseGet(() -> new Outcome.Dead(DeadReason.ATTEMPTS_EXHAUSTED));
    }

    boolean delivered() {
        return outcome instanceof Outcome.Delivered;
    }

    @Nullable
    DeadReason deadReason() {
        return outcome instanceof Outcome.Dead dead ? dead.reason() : null;
    }
}

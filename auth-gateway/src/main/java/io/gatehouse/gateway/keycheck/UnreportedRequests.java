package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RequestOutcome;
import io.gatehouse.common.keys.RequestReport;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The counts that token-service has yet to confirm. They leave in numbered reports, one at a time. */
final class UnreportedRequests {

    static final Duration RETRIED_FOR = Duration.ofHours(1);

    /** The size of a report bounds what counting costs PostgreSQL, however many keys are in use. */
    private static final int COUNTS_IN_A_REPORT = 2_000;

    private static final int CAUSES_IN_A_REPORT = 500;
    private static final long HOUR_MILLIS = Duration.ofHours(1).toMillis();

    private final UUID reporter = UUID.randomUUID();
    private final Tally<Slot> requests = new Tally<>(200_000);

    // Apart, so that a flood of 429s leaves room for the rest.
    private final Tally<RefusalCause> limited = new Tally<>(10_000);
    private final Tally<RefusalCause> refused = new Tally<>(10_000);

    private @Nullable Unconfirmed unconfirmed;
    private long sequence;
    private long givenUp;

    private record Slot(KeyRef key, long hourMillis, RequestOutcome outcome) {}

    private record Unconfirmed(RequestReport report, Instant madeAt) {}

    void count(KeyRef key, RequestOutcome outcome, long nowMillis) {
        requests.add(new Slot(key, nowMillis - nowMillis % HOUR_MILLIS, outcome), nowMillis);
    }

    void count(RefusalCause cause, long nowMillis) {
        (cause.status() == 429 ? limited : refused).add(cause, nowMillis);
    }

    /** Gives the same report until it is confirmed or given up, because it may have been stored already. */
    synchronized Optional<RequestReport> next(Instant now) {
        if (unconfirmed != null && now.isAfter(unconfirmed.madeAt().plus(RETRIED_FOR))) {
            givenUp += unconfirmed.report().requests().stream()
                    .mapToLong(RequestReport.Requests::count)
                    .sum();
            unconfirmed = null;
        }
        if (unconfirmed == null) {
            unconfirmed = take().map(report -> new Unconfirmed(report, now)).orElse(null);
        }
        return Optional.ofNullable(unconfirmed).map(Unconfirmed::report);
    }

    synchronized void confirm(RequestReport report) {
        if (report.sequence() == sequence) {
            unconfirmed = null;
        }
    }

    /** How many counts found no room, or were given up, since this was last asked. */
    synchronized long takeLost() {
        long lost = givenUp + requests.takeDropped() + limited.takeDropped() + refused.takeDropped();
        givenUp = 0;
        return lost;
    }

    private Optional<RequestReport> take() {
        List<RequestReport.Requests> counts = requests.take(COUNTS_IN_A_REPORT).stream()
                .map(slot -> new RequestReport.Requests(
                        slot.of().key(),
                        Instant.ofEpochMilli(slot.of().hourMillis()),
                        slot.of().outcome(),
                        slot.count()))
                .toList();
        List<RequestReport.Refusals> refusals = Stream.of(limited, refused)
                .flatMap(tally -> tally.take(CAUSES_IN_A_REPORT).stream())
                .map(cause -> cause.of().counted(cause.count(), cause.lastAt()))
                .toList();
        return counts.isEmpty() && refusals.isEmpty()
                ? Optional.empty()
                : Optional.of(new RequestReport(reporter, ++sequence, counts, refusals));
    }
}

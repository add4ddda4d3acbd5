package io.gatehouse.webhook.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.WebhookQueue;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;

class DeliveryPropertiesTest {

    @Property(seed = "1")
    void aPolicyGivesItsAttemptsWithWaitsThatNeverShrink(
            @ForAll @IntRange(min = 1, max = 50) int attempts,
            @ForAll @LongRange(max = (1L << 53) - 1) long backoff,
            @ForAll @LongRange(max = (1L << 53) - 1) long longest) {
        RetryPolicy policy = new RetryPolicy(attempts, backoff, longest);

        List<Long> waits = IntStream.rangeClosed(1, 60)
                .boxed()
                .flatMap(failures -> RetrySchedule.waitAfter(failures, policy, 0.5).stream())
                .map(Duration::toMillis)
                .toList();

        assertThat(waits)
                .hasSize(attempts - 1)
                .isSorted()
                .allMatch(wait -> wait >= 100 && wait <= Math.max(100, longest) * 1.05);
    }

    @Property(seed = "1")
    void noRetryAfterAsksForLessThanNothingOrMoreThanADay(@ForAll("retryAfters") String header) {
        assertThat(RetrySchedule.retryAfter(header, Instant.parse("2030-01-01T00:00:00Z")))
                .isBetween(Duration.ZERO, Duration.ofDays(1));
    }

    /** A step takes some slots for one of twelve queues, or gives back all that the queue holds. */
    @Property(seed = "1")
    void noOrderOfTakingAndReleasingPassesACap(@ForAll @Size(max = 80) List<@IntRange(max = 999) Integer> steps) {
        Slots slots = new Slots(3, 6, 10);
        Map<WebhookQueue, Integer> held = new HashMap<>();
        for (int step : steps) {
            WebhookQueue queue = new WebhookQueue(new UUID(0, step % 12), new AppId("app" + step % 3));
            if (step % 5 == 0) {
                slots.release(queue, held.getOrDefault(queue, 0));
                held.remove(queue);
            } else {
                held.merge(queue, slots.take(queue, step % 5), Integer::sum);
            }
            assertThat(held.values()).allMatch(count -> count >= 0 && count <= 3);
            assertThat(total(held, other -> other.appId().equals(queue.appId())))
                    .isLessThanOrEqualTo(6);
            assertThat(total(held, other -> true)).isEqualTo(slots.taken()).isLessThanOrEqualTo(10);
        }
    }

    @Provide
    Arbitrary<String> retryAfters() {
        return Arbitraries.oneOf(
                Arbitraries.strings(),
                Arbitraries.strings().numeric().ofMaxLength(400),
                Arbitraries.integers().between(1, 9999).map(year -> "31 Dec %04d 23:59:59 GMT".formatted(year)));
    }

    private static int total(Map<WebhookQueue, Integer> held, Predicate<WebhookQueue> which) {
        return held.keySet().stream().filter(which).mapToInt(held::get).sum();
    }
}

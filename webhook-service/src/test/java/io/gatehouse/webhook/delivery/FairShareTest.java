package io.gatehouse.webhook.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.WebhookQueue;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FairShareTest {
    private final Slots slots = new Slots(4, 12, 24);
    private final FairScheduler scheduler = new FairScheduler(slots);

    @Test
    void aWebhookGetsItsCapAndMoreOnlyAsItReleases() {
        WebhookQueue queue = laneOf("one");

        assertThat(slots.take(queue, 100)).isEqualTo(4);
        assertThat(slots.take(queue, 1)).isZero();
        slots.release(queue, 3);
        assertThat(slots.take(queue, 100)).isEqualTo(3);
    }

    @Test
    void theUpperHalfOfAnAppsCapGoesOneEachToItsIdleWebhooks() {
        assertThat(Stream.generate(() -> slots.take(laneOf("one"), 100)).limit(9))
                .containsExactly(4, 2, 1, 1, 1, 1, 1, 1, 0);
        assertThat(slots.take(laneOf("two"), 100)).isOne();
    }

    @Test
    void appsThatHangCannotTakeTheLastSlots() {
        for (String app : List.of("one", "two", "three", "one", "two", "three")) {
            slots.take(laneOf(app), 100);
        }

        assertThat(slots.taken()).isEqualTo(12);
        assertThat(slots.take(laneOf("four"), 100)).isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 40, 200})
    void howeverManyAppsHangWithLargePayloadsAnotherGetsAllItsSlots(int hanging) {
        var roomy = new Slots(16, 256, 4_096);
        int large = 0;
        for (int app = 0; app < hanging; app++) {
            for (int webhook = 0; webhook < 7; webhook++) {
                large += fill(roomy, laneOf("hanging" + app), 250_000);
            }
        }

        assertThat(fill(roomy, laneOf("healthy"), 1_000)).isEqualTo(16);
        assertThat(large)
                .as("the budget, and then one for each app")
                .isLessThanOrEqualTo((32 << 20) / 250_000 + 1 + hanging);
    }

    /** As the dispatcher's rounds do, until the webhook gets no more. */
    private static int fill(Slots slots, WebhookQueue queue, int size) {
        int open = 0;
        for (int granted = slots.take(queue, 100); granted > 0; granted = slots.take(queue, 100)) {
            IntStream.range(0, granted).forEach(each -> slots.fill(queue, size));
            open += granted;
        }
        return open;
    }

    @Test
    void lanesAreServedInTurnAndAFullOneKeepsItsPlace() {
        WebhookQueue full = laneOf("one");
        WebhookQueue second = laneOf("two");
        WebhookQueue third = laneOf("three");
        slots.take(full, 4);
        List.of(full, second, third).forEach(scheduler::add);

        assertThat(scheduler.takeTurns(1)).isEqualTo(Map.of(second, 1));
        scheduler.add(second);
        slots.release(full, 4);
        assertThat(scheduler.takeTurns(2)).isEqualTo(Map.of(full, 1, third, 1));
    }

    @Test
    void aThrottledLaneStaysOutUntilItResumes() {
        WebhookQueue queue = laneOf("one");
        scheduler.rest(queue);
        scheduler.add(queue);

        assertThat(scheduler.takeTurns(10)).isEmpty();
        scheduler.resume(queue);
        assertThat(scheduler.takeTurns(10)).containsOnlyKeys(queue);
    }

    private static WebhookQueue laneOf(String app) {
        return new WebhookQueue(UUID.randomUUID(), new AppId(app));
    }
}

package io.gatehouse.webhook.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.WebhookQueue;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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

    @Test
    void largePayloadsInFlightLeaveOneSlotForEachIdleApp() {
        slots.weigh(25 << 20);

        assertThat(slots.take(laneOf("one"), 100)).isOne();
        assertThat(slots.take(laneOf("one"), 100)).isZero();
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

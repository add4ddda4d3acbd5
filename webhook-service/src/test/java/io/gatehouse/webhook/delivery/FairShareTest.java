package io.gatehouse.webhook.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.Lane;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FairShareTest {
    private final Slots slots = new Slots(4, 12, 24);
    private final Lanes lanes = new Lanes(slots);

    @Test
    void aWebhookGetsItsCapAndMoreOnlyAsItReleases() {
        Lane lane = laneOf("one");

        assertThat(slots.take(lane, 100)).isEqualTo(4);
        assertThat(slots.take(lane, 1)).isZero();
        slots.release(lane, 3);
        assertThat(slots.take(lane, 100)).isEqualTo(3);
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
        Lane full = laneOf("one");
        Lane second = laneOf("two");
        Lane third = laneOf("three");
        slots.take(full, 4);
        List.of(full, second, third).forEach(lanes::add);

        assertThat(lanes.takeTurns(1)).isEqualTo(Map.of(second, 1));
        lanes.add(second);
        slots.release(full, 4);
        assertThat(lanes.takeTurns(2)).isEqualTo(Map.of(full, 1, third, 1));
    }

    @Test
    void aThrottledLaneStaysOutUntilItResumes() {
        Lane lane = laneOf("one");
        lanes.rest(lane);
        lanes.add(lane);

        assertThat(lanes.takeTurns(10)).isEmpty();
        lanes.resume(lane);
        assertThat(lanes.takeTurns(10)).containsOnlyKeys(lane);
    }

    private static Lane laneOf(String app) {
        return new Lane(UUID.randomUUID(), new AppId(app));
    }
}

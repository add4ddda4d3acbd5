package io.gatehouse.gateway.keycheck;

import static io.gatehouse.common.keys.RequestOutcome.DENIED;
import static io.gatehouse.common.keys.RequestOutcome.SUCCEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RefusedCalls.RefusedBy;
import io.gatehouse.common.keys.RequestReport;
import io.gatehouse.common.keys.RequestReport.Requests;
import java.time.Instant;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UnreportedRequestsTest {
    private static final Instant NOON = Instant.parse("2030-01-31T12:00:00Z");
    private static final KeyRef KEY = new KeyRef(new AppId("notes"), UUID.randomUUID());

    private final UnreportedRequests unreported = new UnreportedRequests();

    @Test
    void aRequestCountsInItsOwnHourHoweverLateItIsReported() {
        unreported.count(KEY, SUCCEEDED, NOON.toEpochMilli() - 1);
        unreported.count(KEY, SUCCEEDED, NOON.toEpochMilli());
        unreported.count(KEY, SUCCEEDED, NOON.toEpochMilli() + 1);

        assertThat(unreported.next(NOON.plusSeconds(9_000)).orElseThrow().requests())
                .containsExactly(
                        new Requests(KEY, NOON.minusSeconds(3_600), SUCCEEDED, 1),
                        new Requests(KEY, NOON, SUCCEEDED, 2));
    }

    @Test
    void aReportIsRepeatedUnchangedUntilItIsConfirmed() {
        unreported.count(KEY, SUCCEEDED, NOON.toEpochMilli());
        RequestReport first = unreported.next(NOON).orElseThrow();
        unreported.count(KEY, DENIED, NOON.toEpochMilli());
        assertThat(unreported.next(NOON)).contains(first);

        unreported.confirm(first);
        RequestReport second = unreported.next(NOON).orElseThrow();
        assertThat(second.sequence()).isGreaterThan(first.sequence());
        assertThat(second.requests()).containsExactly(new Requests(KEY, NOON, DENIED, 1));

        unreported.confirm(first);
        assertThat(unreported.next(NOON)).contains(second);
        unreported.confirm(second);
        assertThat(unreported.next(NOON)).isEmpty();
    }

    @Test
    void aReportThatIsNeverConfirmedIsGivenUpAndOwnedUpTo() {
        IntStream.range(0, 3).forEach(turn -> unreported.count(KEY, SUCCEEDED, NOON.toEpochMilli()));
        Instant deadline = NOON.plus(UnreportedRequests.RETRIED_FOR);
        assertThat(unreported.next(NOON)).isPresent().isEqualTo(unreported.next(deadline));

        assertThat(unreported.next(deadline.plusSeconds(1))).isEmpty();
        assertThat(unreported.takeLost()).isEqualTo(3);
    }

    @Test
    void anyNumberOf429sLeavesRoomForAnotherRefusal() {
        IntStream.range(0, 20_000)
                .forEach(route ->
                        unreported.count(new RefusalCause(KEY, "GET /" + route, RefusedBy.GATEWAY, 429, null), 0));
        unreported.count(new RefusalCause(KEY, "GET /notes", RefusedBy.SERVICE, 403, null), 0);

        assertThat(unreported.next(NOON).orElseThrow().refusals())
                .extracting(refusals -> refusals.calls().status())
                .contains(429, 403);
    }
}

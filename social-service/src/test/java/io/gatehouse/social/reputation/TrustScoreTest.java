package io.gatehouse.social.reputation;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.social.reputation.TrustScore.Source;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrustScoreTest {

    private static final Source PUMPED = new Source(Integer.MAX_VALUE, 1_000_000);

    @Test
    void itRunsFromZeroToAHundred() {
        assertThat(TrustScore.of(Duration.ofDays(-20), List.of())).isZero();
        assertThat(TrustScore.of(Duration.ofDays(9_999), Collections.nCopies(50, PUMPED)))
                .isEqualTo(100);
    }

    @Test
    void oneAppGivesAtMostFifteen() {
        assertThat(TrustScore.of(Duration.ZERO, List.of(PUMPED))).isEqualTo(15);
    }

    @Test
    void theFiveBestAppsCount() {
        var sources = List.of(
                new Source(10, 0),
                new Source(29, 0),
                new Source(0, 3),
                new Source(20, 2),
                new Source(50, 0),
                new Source(60, 0));

        assertThat(TrustScore.of(Duration.ofDays(29), sources)).isEqualTo(2 + 2 + 3 + 4 + 5 + 6);
    }
}

package io.gatehouse.webhook.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class PacingTest {
    private static final Duration WORK = Duration.ofMillis(20);

    private final Pacing pacing = new Pacing(500);

    @Test
    void aQuietConsumerNeverRests() {
        assertThat(pacing.restAfter(15, WORK)).isZero();
    }

    @Test
    void aBusyOneRestsAsLongAsItWorkedButNotThroughAnOutage() {
        assertThat(pacing.restAfter(16, WORK)).isEqualTo(WORK);
        assertThat(pacing.restAfter(499, Duration.ofMinutes(3))).isEqualTo(Duration.ofMillis(50));
    }

    @Test
    void norDoesOneInABacklogOrAtTheEndOfItsFetch() {
        assertThat(pacing.restAfter(500, WORK)).isZero();
        assertThat(pacing.restAfter(200, WORK)).isZero();
        assertThat(pacing.restAfter(200, WORK)).isEqualTo(WORK);
    }
}

package io.gatehouse.webhook.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryScheduleTest {
    private static final Instant NOW = Instant.parse("2030-01-31T12:00:00Z");

    @Test
    void theStandardScheduleHasNineRetries() {
        assertThat(waits(null, 0))
                .map(Duration::toString)
                .containsExactly("PT5S", "PT5M", "PT30M", "PT2H", "PT5H", "PT10H", "PT14H", "PT20H", "PT24H");
    }

    @Test
    void jitterAddsAtMostATenth() {
        assertThat(waits(null, 1)).startsWith(Duration.ofMillis(5_500), Duration.ofSeconds(330));
    }

    @Test
    void aPolicyDoublesUpToItsCap() {
        assertThat(waits(new RetryPolicy(6, 1_000, 5_000), 0))
                .map(Duration::toMillis)
                .containsExactly(1_000L, 2_000L, 4_000L, 5_000L, 5_000L);
    }

    @Test
    void aPolicysJitterComesAfterItsCap() {
        assertThat(waits(new RetryPolicy(4, 1_000, 2_000), 1))
                .map(Duration::toMillis)
                .containsExactly(1_100L, 2_200L, 2_200L);
    }

    @Test
    void theDefaultCapIsNeverUnderTheFirstWait() {
        assertThat(waits(RetryPolicy.fromJson(2, 600_000L, null), 0)).containsExactly(Duration.ofMinutes(10));
        assertThat(RetryPolicy.fromJson(null, 5L, null).maxBackoffMs()).isEqualTo(60_000);
    }

    @Test
    void noWaitIsUnderATenthOfASecondOrOverflows() {
        assertThat(waits(new RetryPolicy(3, 0, 0), 0)).containsExactly(Duration.ofMillis(100), Duration.ofMillis(100));
        assertThat(waits(new RetryPolicy(50, 1L << 52, 1L << 52), 0))
                .hasSize(49)
                .containsOnly(Duration.ofDays(365));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            120                           | 120
            99999999999999999999999       | 86400
            Thu, 31 Jan 2030 12:01:30 GMT | 90
            Thursday, 31-Jan-30 12:01:30 GMT | 90
            Thu Jan 31 12:01:30 2030      | 90
            Thu, 31 Jan 2030 11:00:00 GMT | 0
            -5                            | 0
            soon                          | 0
                                          | 0
            """)
    void retryAfterIsSecondsOrADateAndAtMostADay(String header, long seconds) {
        assertThat(RetrySchedule.retryAfter(header, NOW)).hasSeconds(seconds);
    }

    private static List<Duration> waits(RetryPolicy policy, double chance) {
        return IntStream.rangeClosed(1, 60)
                .mapToObj(failures -> RetrySchedule.waitAfter(failures, policy, chance))
                .flatMap(Optional::stream)
                .toList();
    }
}

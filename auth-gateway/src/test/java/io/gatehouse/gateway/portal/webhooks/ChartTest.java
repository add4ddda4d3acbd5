package io.gatehouse.gateway.portal.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.gateway.portal.page.BarChart;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartTest {
    @ParameterizedTest
    @CsvSource({"0, 2", "1, 2", "3, 4", "20, 20", "21, 40", "75, 80", "1234, 1400"})
    void theScaleEndsAtARoundNumber(long highest, long top) {
        assertThat(chartOf(highest, 0, 0).top()).isEqualTo(top);
    }

    @Test
    void statesAreStackedFromTheBottom() {
        assertThat(chartOf(5, 3, 2).bars().get(0).blocks())
                .containsExactly(
                        new BarChart.Block("ok", "50.00%", "50.00%"),
                        new BarChart.Block("warn", "20.00%", "30.00%"),
                        new BarChart.Block("bad", "0.00%", "20.00%"));
    }

    @Test
    void oneFailureAmongThousandsShows() {
        assertThat(chartOf(5_000, 0, 1).bars().get(0).blocks())
                .last()
                .extracting(BarChart.Block::height)
                .isEqualTo("1.50%");
    }

    private static BarChart chartOf(long delivered, long pending, long failed) {
        return new Chart(3_600, List.of(new Chart.Bucket(Instant.EPOCH, delivered, pending, failed)), false).plot();
    }
}

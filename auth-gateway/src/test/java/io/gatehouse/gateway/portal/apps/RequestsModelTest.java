package io.gatehouse.gateway.portal.apps;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.keys.RequestCounts;
import io.gatehouse.gateway.portal.page.BarChart;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestsModelTest {

    @ParameterizedTest
    @CsvSource({"24, 24, 2030-01-01T04:00:00Z", "168, 29, 2030-01-01T06:00:00Z", "720, 31, 2030-01-02T00:00:00Z"})
    void hoursAreJoinedAtRoundTimesAndNoneIsLeftOut(long hours, int bars, Instant secondBar) {
        Instant first = Instant.parse("2030-01-01T03:00:00Z");
        List<RequestsModel.Hour> period = IntStream.range(0, (int) hours)
                .mapToObj(hour ->
                        new RequestsModel.Hour(first.plus(hour, ChronoUnit.HOURS), new RequestCounts(1, 2, 3, 4, 5)))
                .toList();

        BarChart plot = new RequestsModel(period, List.of(), false).plot();

        assertThat(plot.columns())
                .hasSize(bars)
                .extracting(BarChart.Column::start)
                .startsWith(first, secondBar);
        assertThat(plot.totals())
                .extracting(BarChart.Total::count)
                .containsExactly(hours, 2 * hours, 3 * hours, 4 * hours, 5 * hours);
    }
}

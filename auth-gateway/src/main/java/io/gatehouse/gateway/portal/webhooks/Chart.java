package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.gateway.portal.page.BarChart;
import io.gatehouse.gateway.portal.page.BarChart.Column;
import io.gatehouse.gateway.portal.page.BarChart.Series;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A webhook's deliveries over time, as the API counts them. */
public record Chart(long bucketSeconds, List<Bucket> buckets, boolean truncated) {
    private static final List<Series> STATES =
            List.of(new Series("delivered", "ok"), new Series("pending", "warn"), new Series("failed", "bad"));

    public record Bucket(Instant start, long delivered, long pending, long deadLettered) {
        Column column() {
            return new Column(start, List.of(delivered, pending, deadLettered));
        }
    }

    public BarChart plot() {
        return new BarChart(
                Duration.ofSeconds(bucketSeconds),
                STATES,
                buckets.stream().map(Bucket::column).toList());
    }
}

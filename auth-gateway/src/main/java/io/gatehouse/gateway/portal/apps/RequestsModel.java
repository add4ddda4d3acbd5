package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.keys.RequestCounts;
import io.gatehouse.gateway.portal.page.BarChart;
import io.gatehouse.gateway.portal.page.BarChart.Column;
import io.gatehouse.gateway.portal.page.BarChart.Series;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An app's requests in one period, as the API counts them. */
public record RequestsModel(List<Hour> hours, List<Key> keys, boolean truncated) {
    private static final List<Series> OUTCOMES = List.of(
            new Series("succeeded", "ok"),
            new Series("denied", "violet"),
            new Series("rate limited", "warn"),
            new Series("invalid", "grey"),
            new Series("failed", "bad"));

    public record Hour(Instant start, RequestCounts counts) {}

    public record Key(
            @Nullable UUID keyId,
            @Nullable String name,
            @Nullable String hint,
            RequestCounts counts) {
        /** What the API takes to count this key alone. */
        public String filter() {
            return keyId == null ? "none" : keyId.toString();
        }

        public String label() {
            if (keyId == null) {
                return "Public client, with no key";
            }
            return name == null ? "A deleted key" : name;
        }
    }

    /** About thirty bars, however long the period is. They begin at round times in UTC, so the first may be short. */
    public BarChart plot() {
        Duration step = Duration.ofHours(hours.size() <= 24 ? 1 : hours.size() <= 7 * 24 ? 6 : 24);
        Map<Long, Hour> joined = new TreeMap<>();
        for (Hour hour : hours) {
            joined.merge(
                    hour.start().getEpochSecond() / step.toSeconds(),
                    hour,
                    (first, next) -> new Hour(first.start(), first.counts().plus(next.counts())));
        }
        return new BarChart(
                step,
                OUTCOMES,
                joined.values().stream().map(RequestsModel::columnOf).toList());
    }

    private static Column columnOf(Hour hour) {
        RequestCounts counts = hour.counts();
        return new Column(
                hour.start(),
                List.of(counts.succeeded(), counts.denied(), counts.rateLimited(), counts.invalid(), counts.failed()));
    }
}

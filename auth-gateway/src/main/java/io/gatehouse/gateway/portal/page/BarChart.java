package io.gatehouse.gateway.portal.page;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts over time, as stacked bars. Measures are percentages of the plot, so that it fits any width.
 *
 * @param step the time that one column covers
 * @param series from the bottom up
 */
public record BarChart(Duration step, List<Series> series, List<Column> columns) {
    private static final DateTimeFormatter HOUR = formatter("HH:mm");
    private static final DateTimeFormatter DAY = formatter("MMM d");
    private static final DateTimeFormatter MOMENT = formatter("MMM d, HH:mm 'UTC'");
    private static final double GAP = 0.14;

    /** One failure among thousands must still show. */
    private static final double THINNEST = 1.5;

    /** The tone is a class of the style sheet. */
    public record Series(String name, String tone) {
        public String heading() {
            return name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        }
    }

    /** Has a count for each series. */
    public record Column(Instant start, List<Long> counts) {
        public String from() {
            return MOMENT.format(start);
        }

        long total() {
            return counts.stream().mapToLong(Long::longValue).sum();
        }
    }

    public record Total(Series series, long count) {}

    public record Bar(String x, String width, String title, List<Block> blocks) {}

    public record Block(String tone, String y, String height) {}

    public List<Total> totals() {
        return IntStream.range(0, series.size())
                .mapToObj(at -> new Total(
                        series.get(at),
                        columns.stream()
                                .mapToLong(column -> column.counts().get(at))
                                .sum()))
                .toList();
    }

    /** For whoever cannot see the bars, or point at one. */
    public List<Column> rows() {
        return columns.stream().filter(column -> column.total() > 0).toList();
    }

    /** The top of the scale: a round number whose half is whole. */
    public long top() {
        long highest = columns.stream().mapToLong(Column::total).max().orElse(0);
        long unit = 2;
        while (unit * 10 < highest) {
            unit *= 10;
        }
        return Math.max(unit, (highest + unit - 1) / unit * unit);
    }

    public long middle() {
        return top() / 2;
    }

    /** The times at the left edge and in the middle. */
    public List<String> times() {
        DateTimeFormatter format = step.compareTo(Duration.ofHours(1)) > 0 ? DAY : HOUR;
        return Stream.of(0, columns.size() / 2)
                .map(at -> format.format(columns.get(at).start()))
                .toList();
    }

    public List<Bar> bars() {
        long top = top();
        double slot = 100.0 / columns.size();
        return IntStream.range(0, columns.size())
                .mapToObj(at -> new Bar(
                        percent((at + GAP) * slot),
                        percent((1 - 2 * GAP) * slot),
                        titleOf(columns.get(at)),
                        blocksOf(columns.get(at), top)))
                .toList();
    }

    private List<Block> blocksOf(Column column, long top) {
        List<Block> blocks = new ArrayList<>();
        double y = 100;
        for (int at = 0; at < series.size(); at++) {
            long count = column.counts().get(at);
            if (count > 0) {
                double height = Math.max(THINNEST, 100.0 * count / top);
                y -= height;
                blocks.add(new Block(series.get(at).tone(), percent(y), percent(height)));
            }
        }
        return blocks;
    }

    private String titleOf(Column column) {
        return IntStream.range(0, series.size())
                .mapToObj(at -> column.counts().get(at) + " " + series.get(at).name())
                .collect(Collectors.joining(", ", "From " + column.from() + ": ", ""));
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f%%", share);
    }

    private static DateTimeFormatter formatter(String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).withZone(ZoneOffset.UTC);
    }
}

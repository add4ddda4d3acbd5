package io.gatehouse.gateway.portal.webhooks;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Deliveries over time, as stacked bars. Measures are percentages of the plot, so that it fits any width. */
public record Chart(long bucketSeconds, List<Bucket> buckets, boolean truncated) {
    private static final DateTimeFormatter HOUR = formatter("HH:mm");
    private static final DateTimeFormatter DAY = formatter("MMM d");
    private static final DateTimeFormatter MOMENT = formatter("MMM d, HH:mm 'UTC'");
    private static final double GAP = 0.14;

    /** One failure among thousands must still show. */
    private static final double THINNEST = 1.5;

    public record Bucket(Instant start, long delivered, long pending, long deadLettered) {
        long total() {
            return delivered + pending + deadLettered;
        }
    }

    public record Bar(String x, String width, String title, List<Block> blocks) {}

    public record Block(String tone, String y, String height) {}

    public long delivered() {
        return sum(Bucket::delivered);
    }

    public long pending() {
        return sum(Bucket::pending);
    }

    public long failed() {
        return sum(Bucket::deadLettered);
    }

    /** The top of the scale: a round number whose half is whole. */
    public long top() {
        long highest = buckets.stream().mapToLong(Bucket::total).max().orElse(0);
        long step = 2;
        while (step * 10 < highest) {
            step *= 10;
        }
        return Math.max(step, (highest + step - 1) / step * step);
    }

    public long middle() {
        return top() / 2;
    }

    /** The times at the left edge and in the middle. */
    public List<String> times() {
        DateTimeFormatter format = bucketSeconds > 3_600 ? DAY : HOUR;
        return Stream.of(0, buckets.size() / 2)
                .map(at -> format.format(buckets.get(at).start()))
                .toList();
    }

    public List<Bar> bars() {
        long top = top();
        double slot = 100.0 / buckets.size();
        return IntStream.range(0, buckets.size())
                .mapToObj(at -> new Bar(
                        percent((at + GAP) * slot),
                        percent((1 - 2 * GAP) * slot),
                        titleOf(buckets.get(at)),
                        blocksOf(buckets.get(at), top)))
                .toList();
    }

    private static List<Block> blocksOf(Bucket bucket, long top) {
        List<Block> blocks = new ArrayList<>();
        double y = 100;
        for (Map.Entry<String, Long> part : List.of(
                Map.entry("ok", bucket.delivered()),
                Map.entry("warn", bucket.pending()),
                Map.entry("bad", bucket.deadLettered()))) {
            if (part.getValue() > 0) {
                double height = Math.max(THINNEST, 100.0 * part.getValue() / top);
                y -= height;
                blocks.add(new Block(part.getKey(), percent(y), percent(height)));
            }
        }
        return blocks;
    }

    private static String titleOf(Bucket bucket) {
        return "From %s: %s delivered, %s pending, %s failed"
                .formatted(MOMENT.format(bucket.start()), bucket.delivered(), bucket.pending(), bucket.deadLettered());
    }

    private long sum(ToLongFunction<Bucket> count) {
        return buckets.stream().mapToLong(count).sum();
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f%%", share);
    }

    private static DateTimeFormatter formatter(String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).withZone(ZoneOffset.UTC);
    }
}

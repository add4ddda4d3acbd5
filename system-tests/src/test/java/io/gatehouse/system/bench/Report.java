package io.gatehouse.system.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The table of results. A missed target is a row like any other: only a wrong answer fails the run. */
final class Report {
    private final List<String> rows = new ArrayList<>();

    /** A bound on a figure, or on its ratio to another. */
    record Target(boolean isFloor, double bound) {
        static Target atLeast(double bound) {
            return new Target(true, bound);
        }

        static Target atMost(double bound) {
            return new Target(false, bound);
        }

        String judge(double value, String unit) {
            boolean met = isFloor ? value >= bound : value <= bound;
            return (isFloor ? "≥ " : "≤ ") + number(bound) + unit + (met ? ", met" : ", **missed**");
        }
    }

    void add(String measure, double value, String unit) {
        note(measure, number(value) + " " + unit);
    }

    void add(String measure, double value, String unit, Target target) {
        row(measure, number(value) + " " + unit, "", target.judge(value, " " + unit));
    }

    /** A figure beside another, with a target for their ratio. */
    void compare(String measure, double value, String unit, String beside, double theirs, Target target) {
        row(
                measure,
                number(value) + " " + unit,
                number(value / theirs) + "× " + beside,
                target.judge(value / theirs, "×"));
    }

    /** A peer's figure, with a target for ours as a multiple of it. */
    void peer(String measure, double theirs, String unit, double ours, Target target) {
        row(
                measure,
                number(theirs) + " " + unit,
                "Gatehouse has " + number(ours / theirs) + "× that",
                target.judge(ours / theirs, "×"));
    }

    void note(String measure, String text) {
        row(measure, text, "", "");
    }

    String markdown(Options options) {
        long memory =
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() >> 30;
        return """
                Medians of %d rounds of %d s, on %d cores (%s) and %d GiB, with Java %s.

                | Measure | Result | Beside | Target |
                |---|---|---|---|
                %s""".formatted(
                        options.rounds(),
                        options.round().toSeconds(),
                        Runtime.getRuntime().availableProcessors(),
                        Usage.processor(),
                        memory,
                        System.getProperty("java.version"),
                        String.join("", rows));
    }

    static String number(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value)
                .replaceAll("\\.0+$|(\\.\\d)0$", "$1");
    }

    private void row(String... cells) {
        rows.add("| " + String.join(" | ", cells) + " |\n");
    }
}

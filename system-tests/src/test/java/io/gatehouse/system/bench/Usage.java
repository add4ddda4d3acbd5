package io.gatehouse.system.bench;

import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the stack's processes use, from Linux's /proc. */
final class Usage {

    private static final double MICROS_PER_TICK = 10_000;

    private final Stack stack;
    private final Map<String, Long> ticks = new LinkedHashMap<>();
    private long operations;

    /** Counts the CPU time of these processes, during the work that {@link #during} is given. */
    Usage(Stack stack, String... processes) {
        this.stack = stack;
        Stream.of(processes).forEach(process -> ticks.put(process, 0L));
    }

    Rate during(Callable<Rate> work) throws Exception {
        ticks.replaceAll((process, sum) -> sum - ticksOf(process));
        Rate rate = work.call();
        ticks.replaceAll((process, sum) -> sum + ticksOf(process));
        operations += rate.count();
        return rate;
    }

    String cpuPerOperation() {
        return ticks.entrySet().stream()
                .map(used -> used.getKey().replace("-1", "") + " "
                        + Report.number((double) used.getValue() * MICROS_PER_TICK / operations) + " µs")
                .collect(Collectors.joining(", "));
    }

    /** Adds a row for each service, with the most that it has had resident since it started. */
    static void reportPeaks(Bench bench, String after, String... services) {
        for (String service : services) {
            bench.report()
                    .add(
                            "Peak resident memory of " + service + ", after " + after,
                            megabytes(bench.stack(), service, "VmHWM"),
                            "MB",
                            Report.Target.atMost(200));
        }
    }

    static double residentMegabytes(Stack stack, String service) {
        return megabytes(stack, service, "VmRSS");
    }

    static String processor() {
        return field("/proc/cpuinfo", "model name").orElse(System.getProperty("os.arch"));
    }

    private static double megabytes(Stack stack, String service, String name) {
        String kibibytes =
                field("/proc/" + stack.pid(service + "-1") + "/status", name).orElseThrow();
        return Double.parseDouble(kibibytes.replace(" kB", "")) * 1_024 / 1e6;
    }

    /** User and system time, with that of children living and dead: PostgreSQL works in children. */
    private long ticksOf(String process) {
        ProcessHandle parent = ProcessHandle.of(stack.pid(process)).orElseThrow();
        return Stream.concat(Stream.of(parent), parent.descendants())
                .flatMap(each -> lines("/proc/" + each.pid() + "/stat").stream())
                .flatMap(stat -> Stream.of(
                                stat.substring(stat.lastIndexOf(')') + 2).split(" "))
                        .skip(11)
                        .limit(4))
                .mapToLong(Long::parseLong)
                .sum();
    }

    private static Optional<String> field(String file, String name) {
        return lines(file).stream()
                .filter(line -> line.startsWith(name))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }

    private static List<String> lines(String file) {
        try {
            return Files.readAllLines(Path.of(file));
        } catch (IOException processEnded) {
            return List.of();
        }
    }
}

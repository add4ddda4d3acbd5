package io.gatehouse.local.host;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where one stack lives, and what all of its parts are configured from. */
public record Site(DataDir data, Ports ports, Secrets secrets, Overrides overrides) {

    /** On few cores the optimising compiler takes its time from the work. With less inlining it needs half as much. */
    public static final List<String> LESS_INLINING =
            List.of("-XX:FreqInlineSize=60", "-XX:InlineSmallCode=600", "-XX:MaxInlineLevel=6");

    /** A JVM small enough that a dozen fit on a laptop. The user's options come after these, and so win. */
    public ProcessBuilder java(List<String> options, String... arguments) {
        var command = new ArrayList<>(
                List.of(Machine.java(), "-Xms64m", "-Xmx512m", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError"));

        // Else loading the classes causes several full collections.
        command.add("-XX:MetaspaceSize=128m");
        // Else the archived classes are moved at each start, and no two processes share their pages.
        command.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:ArchiveRelocationMode=0"));
        command.addAll(options);
        // Else glibc keeps much of what the compiler has freed.
        if (!Machine.isMac() && Machine.javaHasOption("TrimNativeHeapInterval")) {
            command.add("-XX:TrimNativeHeapInterval=5000");
        }
        Arrays.stream(overrides.getOrDefault("GATEHOUSE_JAVA_OPTIONS", "").split("\\s+", -1))
                .filter(option -> !option.isEmpty())
                .forEach(command::add);
        command.addAll(List.of(arguments));
        var builder = new ProcessBuilder(command);
        // Else glibc keeps what each compiler thread has freed, in an arena of that thread's own.
        builder.environment().putIfAbsent("MALLOC_ARENA_MAX", "2");
        return builder;
    }
}

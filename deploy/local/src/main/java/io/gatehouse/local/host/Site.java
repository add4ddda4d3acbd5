package io.gatehouse.local.host;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where one stack lives, and what all of its parts are configured from. */
public record Site(DataDir data, Ports ports, Secrets secrets, Overrides overrides) {

    /** A JVM small enough that a dozen fit on a laptop. */
    public ProcessBuilder java(String... arguments) {
        var command = new ArrayList<>(
                List.of(Machine.java(), "-Xms64m", "-Xmx512m", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError"));
        Arrays.stream(overrides.getOrDefault("GATEHOUSE_JAVA_OPTIONS", "").split("\\s+", -1))
                .filter(option -> !option.isEmpty())
                .forEach(command::add);
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }
}

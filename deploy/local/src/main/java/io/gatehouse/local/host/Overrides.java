package io.gatehouse.local.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The user's own settings, which win over the stack's: first those in files, then {@code GATEHOUSE_*} variables. */
public record Overrides(Map<String, String> values) {

    private static final Pattern RELATIVE_PORT = Pattern.compile("\\$\\{PORT(?:\\+(\\d{1,2}))?}");
    private static final Set<String> PER_PROCESS =
            Set.of("GATEHOUSE_PORT", "GATEHOUSE_MANAGEMENT_PORT", "GATEHOUSE_INTERNAL_PORT");

    public static Overrides of(List<Path> files, Map<String, String> environment, Ports ports) throws IOException {
        var values = new TreeMap<String, String>();
        for (Path file : files) {
            if (!Files.isRegularFile(file)) {
                throw new LaunchFailure("The settings file " + file + " does not exist.");
            }
            EnvFile.read(file).forEach((name, value) -> values.put(name, withPorts(name, value, ports)));
        }
        environment.forEach((name, value) -> {
            if (name.startsWith("GATEHOUSE_") && !name.equals("GATEHOUSE_DATA")) {
                values.put(name, value);
            }
        });
        for (String name : PER_PROCESS) {
            if (values.containsKey(name)) {
                throw new LaunchFailure(name + " differs for each process of a local stack: unset it, and use --port.");
            }
        }
        return new Overrides(values);
    }

    public String getOrDefault(String name, String fallback) {
        return values.getOrDefault(name, fallback);
    }

    private static String withPorts(String name, String value, Ports ports) {
        String expanded = RELATIVE_PORT.matcher(value).replaceAll(port -> String.valueOf(ports.base() + offset(port)));
        if (expanded.contains("${PORT")) {
            throw new LaunchFailure(
                    name + " may refer to ${PORT}, or ${PORT+1} to ${PORT+99}, but not in another form.");
        }
        return expanded;
    }

    private static int offset(MatchResult port) {
        return port.group(1) == null ? 0 : Integer.parseInt(port.group(1));
    }
}

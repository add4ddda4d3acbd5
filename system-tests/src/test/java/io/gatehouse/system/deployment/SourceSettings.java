package io.gatehouse.system.deployment;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds, in the services' source, every setting that they read and the default that it has there. */
final class SourceSettings {

    static final String NO_DEFAULT = "";

    private static final Pattern MAPPING = Pattern.compile("@ConfigMapping\\(prefix = \"([^\"]+)\"\\)");
    private static final Pattern MEMBER = Pattern.compile(
            "(?m)(?:@WithDefault\\(\\s*\"([^\"]*)\"\\)[^;]*?)?^( {4}| {8})(?!return|default|Map<)\\w[\\w<>, ]* (\\w+)\\(\\);");
    private static final Pattern MAP = Pattern.compile("(@WithParentName\\s+)?Map<String, \\w+> (\\w+)\\(\\);");
    private static final Pattern LOOKUP = Pattern.compile(
            "(?:name =|(?:Values?|require\\w*|check|value)\\()\\s*\"(gatehouse\\.[a-z.-]*[a-z])\"(?:, defaultValue = \"([^\"]*)\")?");
    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{(gatehouse\\.[a-z.-]+)(?::([^}]*))?}");
    private static final Pattern ASSIGNMENT = Pattern.compile("(?m)^(gatehouse\\.[a-z.-]+)=(.*)");

    /** Each service sets these for itself. */
    private static final Set<String> INTERNAL =
            Set.of("GATEHOUSE_SCHEMA", "GATEHOUSE_OWN_CLIENT_ID", "GATEHOUSE_OWN_CLIENT_SECRET");

    private final Map<String, String> defaults = new TreeMap<>();

    private SourceSettings() {}

    /** By variable. One that is repeated under a name of the operator's choice has {@code <NAME>} in it. */
    static Map<String, String> read() throws IOException {
        var settings = new SourceSettings();
        for (Path module : modules()) {
            try (Stream<Path> files = Files.walk(module.resolve("src/main"))) {
                for (Path file : files.filter(path -> path.toString().matches(".*\\.(java|properties)"))
                        .toList()) {
                    settings.add(Files.readString(file));
                }
            }
        }
        settings.defaults.keySet().removeAll(INTERNAL);
        return settings.defaults;
    }

    private static List<Path> modules() throws IOException {
        try (Stream<Path> folders = Files.list(LocalStack.checkout())) {
            return folders.filter(path -> path.getFileName().toString().matches("common|auth-gateway|.*-service"))
                    .toList();
        }
    }

    private void add(String source) {
        Stream.of(LOOKUP, EXPRESSION, ASSIGNMENT)
                .flatMap(pattern -> pattern.matcher(source).results())
                .forEach(found -> note(found.group(1), found.group(2)));
        Matcher mapping = MAPPING.matcher(source);
        if (mapping.find()) {
            MEMBER.matcher(source)
                    .results()
                    .forEach(member -> note(nameOf(mapping.group(1), source, member), member.group(1)));
        }
    }

    /** A member of a nested interface belongs to the entries of a map. */
    private static String nameOf(String prefix, String source, MatchResult member) {
        Matcher map = MAP.matcher(source);
        String entries = map.find() && map.group(1) == null ? "." + map.group(2) + ".<name>." : ".<name>.";
        return prefix
                + (member.group(2).length() > 4 ? entries : ".")
                + member.group(3).replaceAll("[A-Z]", "-$0");
    }

    private void note(String property, String fallback) {
        defaults.merge(
                property.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"),
                requireNonNullElse(fallback, NO_DEFAULT),
                (known, other) -> known.equals(NO_DEFAULT) ? other : known);
    }
}

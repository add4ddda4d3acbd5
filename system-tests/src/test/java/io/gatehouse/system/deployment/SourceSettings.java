package io.gatehouse.system.deployment;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds, in the services' source, every setting that they read and the default that it has there. */
public final class SourceSettings {

    static final String NO_DEFAULT = "";

    private static final Pattern MAPPING = Pattern.compile("@ConfigMapping\\(prefix = \"([^\"]+)\"\\)");
    private static final Pattern MEMBER = Pattern.compile(
            "(?m)(?:@WithDefault\\(\\s*\"([^\"]*)\"\\)[^;]*?)?^( {4}| {8})(?!return|default|Map<)(\\w[\\w<>, @()=]*) (\\w+)\\(\\);");
    private static final Pattern MAP = Pattern.compile("(@WithParentName\\s+)?Map<String, \\w+> (\\w+)\\(\\);");
    private static final Pattern LOOKUP = Pattern.compile(
            "(?:name =|(?:Values?|require\\w*|check|value)\\()\\s*\"(gatehouse\\.[a-z.-]*[a-z])\"(?:, defaultValue = \"([^\"]*)\")?");
    private static final Pattern EXPRESSION = Pattern.compile("\\$\\{(gatehouse\\.[a-z.-]+)(?::([^}]*))?}");
    private static final Pattern ASSIGNMENT = Pattern.compile("(?m)^(gatehouse\\.[a-z.-]+)=(.*)");

    private static final Pattern CHECKED_AT_START = Pattern.compile("\\.require\\w*\\(\\s*\"(gatehouse\\.[a-z.-]+)\"");
    private static final Pattern NEEDED =
            Pattern.compile("name = \"(gatehouse\\.[a-z.-]+)\"\\)\\s+(?!Optional)\\w|\\$\\{(gatehouse\\.[a-z.-]+)}");

    /** Each service sets these for itself. */
    private static final Set<String> INTERNAL =
            Set.of("GATEHOUSE_SCHEMA", "GATEHOUSE_OWN_CLIENT_ID", "GATEHOUSE_OWN_CLIENT_SECRET");

    private final Map<String, String> defaults = new TreeMap<>();

    private final Set<String> required = new TreeSet<>();

    private SourceSettings() {}

    public static SourceSettings of(Path checkout) throws IOException {
        var settings = new SourceSettings();
        sources(checkout).forEach((file, source) -> settings.add(file.getName(0).toString(), source));
        settings.defaults.keySet().removeAll(INTERNAL);
        settings.required.removeIf(name -> INTERNAL.contains(name)
                || !settings.defaults.getOrDefault(name, NO_DEFAULT).equals(NO_DEFAULT));
        return settings;
    }

    /** The services' Java and properties files, by their path in the checkout. */
    public static Map<Path, String> sources(Path checkout) throws IOException {
        Map<Path, String> sources = new TreeMap<>();
        for (Path module : modules(checkout)) {
            try (Stream<Path> files = Files.walk(module.resolve("src/main"))) {
                for (Path file : files.filter(path -> path.toString().matches(".*\\.(java|properties)"))
                        .toList()) {
                    sources.put(checkout.relativize(file), Files.readString(file));
                }
            }
        }
        return sources;
    }

    /** By variable. One that is repeated under a name of the operator's choice has {@code <NAME>} in it. */
    public Map<String, String> defaults() {
        return defaults;
    }

    /** Those that must be set. One that is checked at the start is there again with the module that checks it. */
    public Set<String> required() {
        return required;
    }

    private static List<Path> modules(Path checkout) throws IOException {
        try (Stream<Path> folders = Files.list(checkout)) {
            return folders.filter(path -> path.getFileName().toString().matches("common|auth-gateway|.*-service"))
                    .toList();
        }
    }

    private void add(String module, String source) {
        CHECKED_AT_START
                .matcher(source)
                .results()
                .forEach(found -> required.addAll(
                        List.of(variableOf(found.group(1)), variableOf(found.group(1)) + " in " + module)));
        NEEDED.matcher(source)
                .results()
                .forEach(found -> required.add(variableOf(requireNonNullElse(found.group(1), found.group(2)))));
        Stream.of(LOOKUP, EXPRESSION, ASSIGNMENT)
                .flatMap(pattern -> pattern.matcher(source).results())
                .forEach(found -> note(found.group(1), found.group(2)));
        Matcher mapping = MAPPING.matcher(source);
        if (mapping.find()) {
            MEMBER.matcher(source)
                    .results()
                    .forEach(member -> addMember(nameOf(mapping.group(1), source, member), member));
        }
    }

    private void addMember(String property, MatchResult member) {
        note(property, member.group(1));
        if (member.group(1) == null && !member.group(3).startsWith("Optional")) {
            required.add(variableOf(property));
        }
    }

    private static String variableOf(String property) {
        return property.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    }

    /** A member of a nested interface belongs to the entries of a map. */
    private static String nameOf(String prefix, String source, MatchResult member) {
        Matcher map = MAP.matcher(source);
        String entries = map.find() && map.group(1) == null ? "." + map.group(2) + ".<name>." : ".<name>.";
        return prefix
                + (member.group(2).length() > 4 ? entries : ".")
                + member.group(4).replaceAll("[A-Z]", "-$0");
    }

    private void note(String property, String fallback) {
        defaults.merge(
                variableOf(property),
                requireNonNullElse(fallback, NO_DEFAULT),
                (known, other) -> known.equals(NO_DEFAULT) ? other : known);
    }
}

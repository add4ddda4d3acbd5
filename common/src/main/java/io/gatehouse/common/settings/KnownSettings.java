package io.gatehouse.common.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.gatehouse.common.spelling.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings of all the services, from {@code settings.txt}, since one set of variables is often given to all. */
final class KnownSettings {

    private static final String NAME = "<NAME>";

    /** As in {@code GATEHOUSE_CORS_ORIGINS_0_}, which is one entry of a list. */
    private static final Pattern INDEX = Pattern.compile("_(\\d+)_$");

    /** The longest first, so that a setting's own words are not taken for part of the operator's name. */
    private static final List<Setting> ALL = load();

    private KnownSettings() {}

    /**
     * One line of the list. The operator's own name for a route, a client or a link stands between the two parts.
     *
     * @param suffix empty for a setting that has no such name
     */
    record Setting(String prefix, String suffix, boolean isBoolean) {

        /** The operator's name in a variable of this setting. */
        String nameIn(String variable) {
            return withoutIndex(variable)
                    .substring(prefix.length(), withoutIndex(variable).length() - suffix.length());
        }

        /** As SmallRye Config must be told it, which would take an underscore in the name for a dot. */
        String propertyOf(String variable) {
            Matcher index = INDEX.matcher(variable);
            String property = prefix.replace('_', '.')
                    + nameIn(variable).replace('_', '-')
                    + "."
                    + suffix.substring(1).replace('_', '-');
            return property.toLowerCase(Locale.ROOT) + (index.find() ? "[" + index.group(1) + "]" : "");
        }

        private boolean matches(String variable) {
            return suffix.isEmpty()
                    ? variable.equals(prefix)
                    : variable.startsWith(prefix)
                            && variable.endsWith(suffix)
                            && variable.length() > prefix.length() + suffix.length();
        }

        /** With each run of the variable's words that could be the name. */
        private Stream<String> resembling(String variable) {
            if (suffix.isEmpty()) {
                return Stream.of(prefix);
            }
            List<String> words = List.of(variable.split("_", -1));
            int start = (int) prefix.chars().filter(sign -> sign == '_').count();
            return IntStream.rangeClosed(start + 1, Math.max(start + 1, words.size() - 1))
                    .filter(end -> end <= words.size())
                    .mapToObj(end -> prefix + String.join("_", words.subList(start, end)) + suffix);
        }
    }

    static Optional<Setting> find(String variable) {
        String bare = withoutIndex(variable);
        return ALL.stream().filter(setting -> setting.matches(bare)).findFirst();
    }

    static String nearest(String variable) {
        return Spelling.nearest(
                        variable,
                        ALL.stream()
                                .flatMap(setting -> setting.resembling(variable))
                                .toList())
                .orElseThrow();
    }

    /** All the variables of one route, client or link. */
    static Stream<String> of(String prefix, String name) {
        return ALL.stream()
                .filter(setting -> setting.prefix().equals(prefix))
                .map(setting -> prefix + name + setting.suffix());
    }

    private static String withoutIndex(String variable) {
        return INDEX.matcher(variable).replaceFirst("");
    }

    private static List<Setting> load() {
        try (InputStream list = KnownSettings.class.getResourceAsStream("/settings.txt")) {
            return new String(requireNonNull(list).readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("GATEHOUSE_"))
                    .map(KnownSettings::parse)
                    .sorted(Comparator.comparing(setting -> -setting.suffix().length()))
                    .toList();
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    private static Setting parse(String line) {
        String[] parts = line.split(" ", -1)[0].split(NAME, -1);
        return new Setting(parts[0], parts.length > 1 ? parts[1] : "", line.endsWith(" boolean"));
    }
}

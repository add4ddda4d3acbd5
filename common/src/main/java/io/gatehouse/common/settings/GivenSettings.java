package io.gatehouse.common.settings;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.settings.KnownSettings.Setting;
import io.gatehouse.common.spelling.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.Config;

/** The settings that the operator gave, from whichever source, and those among them that would have no effect. */
public final class GivenSettings {

    private static final String ROUTES = "GATEHOUSE_ROUTES_";
    private static final String CLIENTS = "GATEHOUSE_CLIENTS_";

    /** SmallRye Config takes any other word for false. */
    private static final Pattern BOOLEAN = Pattern.compile("(?i)\\s*(true|false|yes|no|y|n|on|off|1|0|)\\s*");

    private final Config config;

    /** The name under which each variable was given. */
    private final Map<String, String> names = new TreeMap<>();

    public GivenSettings(Config config) {
        this.config = config;
        for (String name : config.getPropertyNames()) {
            // A mapping's defaults are listed too, with a star for the name.
            if (variableOf(name).startsWith("GATEHOUSE_") && !name.contains("*")) {
                names.putIfAbsent(variableOf(name), name);
            }
        }
    }

    static String variableOf(String property) {
        return property.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
    }

    /** The values of the variables that begin so. */
    public Map<String, String> under(String prefix) {
        Map<String, String> values = new TreeMap<>();
        names.forEach((variable, name) -> {
            if (variable.startsWith(prefix)) {
                values.put(variable, valueOf(name));
            }
        });
        return values;
    }

    /** By variable: the mistakes that could open a route or lock out a client, and so must stop the start. */
    Map<String, String> problems() {
        Map<String, String> problems = new TreeMap<>();
        names.forEach((variable, name) -> problemOf(variable, name).ifPresent(why -> problems.put(variable, why)));
        return problems;
    }

    /** Any other unknown name may be meant for another release, or for another program. */
    List<String> warnings() {
        return names.keySet().stream()
                .filter(variable ->
                        !mustBeKnown(variable) && KnownSettings.find(variable).isEmpty())
                .map(variable -> variable + " " + unknown(KnownSettings.nearest(variable)))
                .toList();
    }

    /** The settings of the routes, clients and links whose names have an underscore, as properties. */
    Map<String, String> withUnderscoredNames() {
        Map<String, String> properties = new TreeMap<>();
        config.getConfigSources()
                .forEach(source -> source.getPropertyNames().stream()
                        .filter(name -> !name.contains("."))
                        .forEach(name -> propertyOf(variableOf(name))
                                .ifPresent(property -> properties.put(
                                        property,
                                        requireNonNullElse(
                                                config.getConfigValue(property).getRawValue(), "")))));
        return properties;
    }

    /** A name that begins with an underscore is a quoted one, which SmallRye Config reads by itself. */
    private static Optional<String> propertyOf(String variable) {
        return KnownSettings.find(variable)
                .filter(setting ->
                        !setting.suffix().isEmpty() && setting.nameIn(variable).indexOf('_') > 0)
                .map(setting -> setting.propertyOf(variable));
    }

    private Optional<String> problemOf(String variable, String name) {
        Setting setting = KnownSettings.find(variable).orElse(null);
        if (setting == null) {
            return mustBeKnown(variable) ? Optional.of(unknown(KnownSettings.nearest(variable))) : Optional.empty();
        }
        if (setting.isBoolean() && !BOOLEAN.matcher(valueOf(name)).matches()) {
            return Optional.of("must be true or false");
        }
        return setting.prefix().equals(ROUTES) ? withoutRoute(variable, setting) : Optional.empty();
    }

    /**
     * {@code GATEHOUSE_ROUTES_NOTES_REQUIRED_SCOPE} reads as the scope of a route that is named {@code NOTES_REQUIRED}.
     */
    private Optional<String> withoutRoute(String variable, Setting setting) {
        String prefix = ROUTES + setting.nameIn(variable) + "_PREFIX";
        if (names.containsKey(prefix)) {
            return Optional.empty();
        }
        List<String> ofRoutes = names.keySet().stream()
                .filter(given -> given.matches(ROUTES + ".+_PREFIX"))
                .flatMap(given -> KnownSettings.of(ROUTES, given.substring(ROUTES.length(), given.lastIndexOf('_'))))
                .filter(candidate -> candidate.endsWith(setting.suffix()))
                .toList();
        return Optional.of("belongs to no route, since " + prefix + " is not set"
                + Spelling.nearest(variable, ofRoutes)
                        .map(nearest -> ". The nearest setting is " + nearest)
                        .orElse(""));
    }

    private String valueOf(String name) {
        return config.getOptionalValue(name, String.class).orElse("");
    }

    private static boolean mustBeKnown(String variable) {
        return variable.startsWith(ROUTES) || variable.startsWith(CLIENTS);
    }

    private static String unknown(String nearest) {
        return "is not a setting. The nearest is " + nearest;
    }
}

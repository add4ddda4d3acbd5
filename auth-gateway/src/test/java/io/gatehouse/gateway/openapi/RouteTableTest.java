package io.gatehouse.gateway.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.protocol.ActionSettings;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.gateway.proxy.RouteSettings;
import io.gatehouse.gateway.routing.Routes;
import io.gatehouse.gateway.services.CoreService;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Keeps {@code routes.json}, from which the OpenAPI documents learn who may call what, without starting the gateway.
 * With {@code UPDATE_OPENAPI=1} in the environment, this first writes the file anew.
 */
class RouteTableTest {
    private static final Path FILE = Path.of("src/test/resources/routes.json");
    private static final Path CLASSES = Path.of("target/classes");
    private static final ObjectMapper JSON = new ObjectMapper();

    private static final String UNUSED = "http://127.0.0.1:1";
    private static final List<String> ADDRESSES =
            List.of("gatehouse.token-urls", "gatehouse.registry-urls", "gatehouse.webhook-urls");

    private final SmallRyeConfig config = settings();

    RouteTableTest() throws IOException {}

    @Test
    void theCommittedTableIsWhatTheCodeSays() throws Exception {
        RouteTable.Table table = RouteTable.Table.of(features());
        String text =
                "{\n\"listed\": %s,\n\"prefixed\": %s\n}\n".formatted(lines(table.listed()), lines(table.prefixed()));
        if (System.getenv("UPDATE_OPENAPI") != null) {
            Files.writeString(FILE, text);
        }

        assertThat(FILE).as("The routes have changed. Run: ./gatehouse openapi").hasContent(text);
    }

    private List<Routes> features() throws Exception {
        List<Routes> features = new ArrayList<>();
        ADDRESSES.forEach(setting -> System.setProperty(setting, UNUSED));
        try (Stream<Path> files = Files.walk(CLASSES)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                String name = CLASSES.relativize(file)
                        .toString()
                        .replace(".class", "")
                        .replace('/', '.');
                Class<?> type = Class.forName(name, false, getClass().getClassLoader());
                if (Routes.class.isAssignableFrom(type) && !type.isInterface()) {
                    features.add((Routes) make(type));
                }
            }
        } finally {
            ADDRESSES.forEach(System::clearProperty);
        }
        return features;
    }

    private Object make(Class<?> type) throws Exception {
        Constructor<?> constructor = type.getDeclaredConstructors()[0];
        List<Object> arguments = new ArrayList<>();
        for (Class<?> needed : constructor.getParameterTypes()) {
            arguments.add(provide(needed));
        }
        constructor.setAccessible(true);
        return constructor.newInstance(arguments.toArray());
    }

    /** Listing routes takes only settings. What would serve a request stays null. */
    private Object provide(Class<?> type) throws Exception {
        if (type.isAnnotationPresent(ConfigMapping.class)) {
            return config.getConfigMapping(type);
        }
        if (type == Catalog.class) {
            return JSON.readValue(Resources.bytes("catalog.json"), Catalog.class);
        }
        return type == CoreService.Factory.class ? make(type) : null;
    }

    /** As the chart configures a gateway that has social-service behind it. */
    private static SmallRyeConfig settings() throws IOException {
        Map<String, String> variables = new HashMap<>(Map.of("SOCIAL_URLS", UNUSED));
        Files.readAllLines(Path.of("../deploy/helm/files/social-routes.env")).stream()
                .filter(line -> line.startsWith("GATEHOUSE_ROUTES_"))
                .map(line -> line.split("=", 2))
                .forEach(pair -> variables.put(pair[0], pair[1]));
        return new SmallRyeConfigBuilder()
                .addDefaultInterceptors()
                .addDiscoveredConverters()
                .withSources(new EnvConfigSource(variables, 300))
                .withMapping(RouteSettings.class)
                .withMapping(ActionSettings.class)
                .withMapping(Limits.class)
                .build();
    }

    private static String lines(List<RouteTable.Entry> routes) {
        return routes.stream()
                .map(route -> JSON.valueToTree(new TreeMap<>(Map.of(
                                "callers", new TreeSet<>(route.access().callers()),
                                "needs", route.access().needs(),
                                "terms", new TreeSet<>(route.access().terms()))))
                        .toString()
                        .transform(access -> "  {\"name\": \"%s\", \"access\": %s}".formatted(route.name(), access)))
                .sorted()
                .collect(Collectors.joining(",\n", "[\n", "\n]"));
    }
}

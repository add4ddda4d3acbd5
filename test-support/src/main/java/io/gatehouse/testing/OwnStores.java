package io.gatehouse.testing;

import static java.util.stream.Collectors.joining;

import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigSourceFactory;
import io.smallrye.config.EnvConfigSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.config.spi.ConfigSource;
import redis.clients.jedis.Jedis;

/**
 * Configures a service's {@code @QuarkusTest}s as the running stack configures that service, but with an empty
 * database, an empty Redis database and a topic prefix of their own. Depending on this module is all it takes.
 */
public final class OwnStores implements ConfigSourceFactory {

    /** Below application.properties, so that a test's own settings win. */
    private static final int ORDINAL = 240;

    /** Quarkus loads this class several times over, and only a system property is shared by every copy. */
    private static final String PREPARED = OwnStores.class.getName();

    private static final List<String> REDIS_USERS = List.of("token-service", "auth-gateway");

    @Override
    public Iterable<ConfigSource> getConfigSources(ConfigSourceContext context) {
        if (Boolean.getBoolean("unitTestsOnly")) {
            return List.of();
        }
        if (System.getProperty(PREPARED) == null) {
            System.setProperty(
                    PREPARED,
                    prepare().entrySet().stream()
                            .map(setting -> setting.getKey() + "=" + setting.getValue())
                            .collect(joining("\n")));
        }
        return List.of(new EnvConfigSource(LocalStack.parse(System.getProperty(PREPARED)), ORDINAL));
    }

    private static Map<String, String> prepare() {
        var stack = new LocalStack(LocalStack.configuredFolder());
        String service = String.valueOf(Path.of("").toAbsolutePath().getFileName());
        if (!stack.isRunning() || !Files.exists(stack.settingsFile(service))) {
            // No failure, because the module's plain unit tests come through here too.
            System.err.println(stack.isRunning() ? "The stack does not run " + service + "." : LocalStack.NONE_RUNNING);
            return Map.of();
        }

        Map<String, String> settings = stack.settingsForAnother(service);
        settings.put("GATEHOUSE_DATABASE_URL", stack.emptyDatabase("test_" + service.replace('-', '_')));
        settings.put("GATEHOUSE_KAFKA_TOPIC_PREFIX", "test-" + UUID.randomUUID());
        settings.computeIfPresent("GATEHOUSE_REDIS_URL", (name, url) -> url + "/" + emptyRedisDatabase(stack, service));
        settings.put("QUARKUS_HTTP_TEST_PORT", settings.get("GATEHOUSE_PORT"));
        settings.put("QUARKUS_MANAGEMENT_TEST_PORT", settings.get("GATEHOUSE_MANAGEMENT_PORT"));
        if (service.equals("token-service")) {
            // It has signing keys of its own, in its own database.
            settings.put("GATEHOUSE_TOKEN_URLS", "http://127.0.0.1:" + settings.get("GATEHOUSE_PORT"));
        }
        return settings;
    }

    private static int emptyRedisDatabase(LocalStack stack, String service) {
        // The stack itself has database 0, and a service that is not listed gets 1.
        int index = REDIS_USERS.indexOf(service) + 2;
        try (Jedis redis = stack.redis()) {
            redis.select(index);
            redis.flushDB();
        }
        return index;
    }
}

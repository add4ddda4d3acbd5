package io.gatehouse.common.settings;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.secrets.KeyRing;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.configuration.ConfigUtils;
import io.smallrye.config.PropertiesLocationConfigSourceFactory;
import java.security.Security;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.microprofile.config.Config;

/** Checks the settings before Quarkus starts, so that all that is missing or wrong is named in one message. */
public final class Preflight {

    private static final int SECRET_LENGTH = 32;
    private static final String NAME_CACHE_SECONDS = "networkaddress.cache.ttl";

    private final Config config;
    private final GivenSettings given;
    private final List<String> problems = new ArrayList<>();

    public Preflight(Config config) {
        this.config = config;
        this.given = new GivenSettings(config);
    }

    /** With the settings that every service needs already checked. */
    public static Preflight ofService() {
        // Quarkus's own builder, so that every source and profile that the service will read is read here.
        Config config = ConfigUtils.emptyConfigBuilder()
                .withSources(new PropertiesLocationConfigSourceFactory())
                .build();
        return new Preflight(config)
                .checkNames()
                .require("gatehouse.public-url", Preflight::checkOrigin)
                .require("gatehouse.database.url", Preflight::checkDatabaseUrl)
                .require("gatehouse.database.user")
                .require("gatehouse.database.password")
                .require("gatehouse.kafka.bootstrap-servers")
                .check("gatehouse.restored-from", Preflight::checkPastTime);
    }

    public Preflight require(String name) {
        return require(name, value -> {});
    }

    /** The rule throws an {@link IllegalArgumentException} whose message continues the setting's name. */
    public Preflight require(String name, Consumer<String> rule) {
        return value(name).isPresent() ? check(name, rule) : problem(name, "is not set");
    }

    /** Applies the rule only if the setting is there. */
    public Preflight check(String name, Consumer<String> rule) {
        try {
            value(name).ifPresent(rule);
            return this;
        } catch (IllegalArgumentException broken) {
            return problem(name, requireNonNullElse(broken.getMessage(), "is not valid"));
        }
    }

    public Preflight requireSecret(String name) {
        return require(name, value -> {
            if (value.length() < SECRET_LENGTH) {
                throw new IllegalArgumentException("must have at least " + SECRET_LENGTH + " characters");
            }
        });
    }

    public Preflight requireOrigins(String name) {
        return require(name, value -> Arrays.stream(value.split(",")).forEach(Preflight::checkOrigin));
    }

    public Preflight requireKeyRing() {
        return require("gatehouse.encryption-keys", KeyRing::parse);
    }

    public Preflight checkNames() {
        given.problems().forEach(this::problem);
        return this;
    }

    public GivenSettings given() {
        return given;
    }

    public Optional<String> value(String name) {
        return config.getOptionalValue(name, String.class);
    }

    public Preflight problem(String name, String complaint) {
        problems.add(GivenSettings.variableOf(name) + " " + complaint);
        return this;
    }

    public List<String> problems() {
        return List.copyOf(problems);
    }

    /** Runs the service, or exits with status 1. */
    public void thenRun(String... args) {
        given.warnings().forEach(warning -> System.err.println("Warning: " + warning));
        if (problems.isEmpty()) {
            given.withUnderscoredNames().forEach(System::setProperty);
            followMovedNames();
            Quarkus.run(args);
        } else {
            System.err.println("The service cannot start:\n  " + String.join("\n  ", problems));
            System.exit(1);
        }
    }

    /** A failover moves a store's name. Unless the operator says otherwise, the JVM would remember it for 30 s. */
    private static void followMovedNames() {
        if (Security.getProperty(NAME_CACHE_SECONDS) == null && System.getProperty("sun.net.inetaddr.ttl") == null) {
            Security.setProperty(NAME_CACHE_SECONDS, "2");
        }
    }

    private static void checkOrigin(String value) {
        if (!value.matches("https?://(\\[[\\p{XDigit}:]+]|[a-zA-Z0-9.-]+)(:\\d{1,5})?")) {
            throw new IllegalArgumentException(
                    "must be a scheme, a host and perhaps a port, with no path or final slash");
        }
    }

    private static void checkPastTime(String value) {
        try {
            if (OffsetDateTime.parse(value).toInstant().isAfter(Instant.now())) {
                throw new IllegalArgumentException("must be when the backup was taken, which cannot be in the future");
            }
        } catch (DateTimeParseException malformed) {
            throw new IllegalArgumentException("must be an RFC 3339 time, such as 2030-01-31T12:00:00Z", malformed);
        }
    }

    private static void checkDatabaseUrl(String value) {
        if (!value.matches("postgresql://[^@/]+/.+")) {
            throw new IllegalArgumentException(
                    "must look like postgresql://host:5432/database, without the user and password");
        }
    }
}

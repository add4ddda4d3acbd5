package io.gatehouse.system.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;

/** The SQL migrations of a checkout, or of a release's copy of them. */
record Migrations(Path checkout) {
    private static final String SHARED = "common/src/main/resources/db/common";
    private static final String OWN = "/src/main/resources/db/migration";
    private static final Map<String, String> SERVICE_OF_SCHEMA = Map.of(
            "gateway",
            "auth-gateway",
            "registry",
            "registry-service",
            "social",
            "social-service",
            "token",
            "token-service",
            "webhook",
            "webhook-service");

    /** Relative to the checkout. */
    List<Path> files() throws IOException {
        List<Path> found = new ArrayList<>();
        for (String folder : Stream.concat(
                        Stream.of(SHARED), SERVICE_OF_SCHEMA.values().stream().map(service -> service + OWN))
                .toList()) {
            try (Stream<Path> files = Files.list(checkout.resolve(folder))) {
                files.map(checkout::relativize).forEach(found::add);
            }
        }
        return found;
    }

    /** As the services do when they start. */
    void applyTo(DataSource database) {
        SERVICE_OF_SCHEMA.forEach((schema, service) -> Flyway.configure()
                .dataSource(database)
                .schemas(schema)
                .locations("filesystem:" + checkout.resolve(SHARED), "filesystem:" + checkout.resolve(service + OWN))
                .outOfOrder(true)
                .load()
                .migrate());
    }
}

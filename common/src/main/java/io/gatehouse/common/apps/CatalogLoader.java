package io.gatehouse.common.apps;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The built-in catalog, extended by the operator's file. */
class CatalogLoader {

    /** Not the shared mapper: in a file that a person wrote, an unknown field is a mistake. */
    private static final ObjectMapper STRICT = new ObjectMapper();

    @Produces
    @Singleton
    @Startup
    static Catalog load(@ConfigProperty(name = "gatehouse.catalog-file") Optional<String> file) {
        return file.map(path -> extendedBy(Path.of(path))).orElseGet(CatalogLoader::builtIn);
    }

    private static Catalog builtIn() {
        try (InputStream json = CatalogLoader.class.getResourceAsStream("/catalog.json")) {
            return STRICT.readValue(json, Catalog.class);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    private static Catalog extendedBy(Path file) {
        try {
            return builtIn().extendedBy(STRICT.readValue(file.toFile(), Catalog.class));
        } catch (IOException | IllegalArgumentException unreadable) {
            throw new IllegalArgumentException(
                    "GATEHOUSE_CATALOG_FILE cannot be used: " + unreadable.getMessage(), unreadable);
        }
    }
}

package io.gatehouse.common.apps;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The built-in catalog, extended by the operator's file. */
class CatalogLoader {

    /** Not the shared mapper: in a file that a person wrote, an unknown field is a mistake. */
    private static final ObjectMapper STRICT =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    /** The shape of data that some built-in types share, and an example for each of them. */
    private record Payload(ObjectNode schema, Map<String, JsonNode> examples) {}

    @Produces
    @Singleton
    @Startup
    static Catalog load(@ConfigProperty(name = "gatehouse.catalog-file") Optional<String> file) {
        return file.map(path -> extendedBy(Path.of(path))).orElseGet(CatalogLoader::builtIn);
    }

    private static Catalog builtIn() {
        Payload[] payloads = resource("/payloads.json", Payload[].class);
        return resource("/catalog.json", Catalog.class)
                .mapEventTypes(type -> Stream.of(payloads)
                        .filter(payload -> payload.examples().containsKey(type.name()))
                        .map(payload -> type.withData(
                                payload.schema(), payload.examples().get(type.name())))
                        .findFirst()
                        .orElseThrow(() -> new IllegalStateException("payloads.json lacks " + type.name())));
    }

    private static <T> T resource(String name, Class<T> type) {
        try (InputStream json = CatalogLoader.class.getResourceAsStream(name)) {
            return STRICT.readValue(json, type);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    private static Catalog extendedBy(Path file) {
        try {
            Catalog added = STRICT.readValue(file.toFile(), Catalog.class);
            Catalog whole = builtIn().extendedBy(added);
            added.eventTypes().forEach(type -> whole.eventType(type.name()).ifPresent(EventSchemas::requireSound));
            return whole;
        } catch (IOException | IllegalArgumentException unreadable) {
            throw new IllegalArgumentException(
                    "GATEHOUSE_CATALOG_FILE cannot be used: " + unreadable.getMessage(), unreadable);
        }
    }
}

package io.gatehouse.gateway.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.calls.ServiceHttp;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The OpenAPI document: our own, with the parts that services behind guarded routes publish. */
@Singleton
class OpenApiDocument {

    private static final Duration FRESH_FOR = Duration.ofSeconds(30);

    private final String platform;
    private final List<URI> parts;
    private final ServiceHttp http;
    private final Codec codec;
    private final AsyncCache<List<URI>, Buffer> merged = new AsyncCache<>(1, document -> FRESH_FOR);

    OpenApiDocument(
            @ConfigProperty(name = "gatehouse.portal.name", defaultValue = "Gatehouse") String platform,
            @ConfigProperty(name = "gatehouse.openapi-parts") Optional<List<URI>> parts,
            ServiceHttp http,
            Codec codec) {
        this.platform = platform;
        this.parts = parts.orElse(List.of());
        this.http = http;
        this.codec = codec;
    }

    Uni<Buffer> current() {
        return merged.get(
                parts,
                () -> Multi.createFrom()
                        .iterable(parts)
                        .onItem()
                        .transformToUniAndConcatenate(this::fetch)
                        .collect()
                        .in(this::own, OpenApiDocument::add)
                        .map(document -> Buffer.buffer(codec.bytes(document))));
    }

    private ObjectNode own() {
        ObjectNode document = codec.read(Resources.bytes("docs/openapi.json"), ObjectNode.class);
        document.withObjectProperty("info").put("title", platform + " API");
        return document;
    }

    /** A service that is away takes only its own part with it. */
    private Uni<ObjectNode> fetch(URI part) {
        Replicas service = new Replicas(part.toString(), List.of(part));
        return http.send(
                        service,
                        HttpMethod.GET,
                        part.getRawPath(),
                        HttpHeaders.headers(),
                        Buffer.buffer(),
                        ServiceHttp.DEADLINE)
                .map(this::read)
                .onFailure()
                .invoke(failure -> Log.warnf("The OpenAPI part at %s is left out: %s", part, failure.getMessage()))
                .onFailure()
                .recoverWithNull();
    }

    private ObjectNode read(ServiceHttp.Answer answer) {
        if (answer.status() != 200) {
            throw new IllegalStateException("It answered " + answer.status());
        }
        return codec.read(answer.body().getBytes(), ObjectNode.class);
    }

    /** What the document already has stays as it is. */
    private static void add(ObjectNode document, ObjectNode part) {
        addMissing(document.withObjectProperty("paths"), part.path("paths"));
        part.path("components")
                .forEachEntry((kind, components) ->
                        addMissing(document.withObjectProperty("components").withObjectProperty(kind), components));
        ArrayNode tags = document.withArrayProperty("tags");
        part.path("tags")
                .valueStream()
                .filter(tag -> !tags.findValues("name").contains(tag.get("name")))
                .forEach(tags::add);
    }

    private static void addMissing(ObjectNode ours, JsonNode theirs) {
        theirs.forEachEntry(ours::putIfAbsent);
    }
}

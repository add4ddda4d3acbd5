package io.gatehouse.system.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.support.CompiledClasses;
import io.gatehouse.testing.LocalStack;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.openapi.api.SmallRyeOpenAPI;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.models.Operation;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.Index;
import org.jboss.jandex.MethodInfo;

/** What SmallRye OpenAPI finds in the compiled classes of one service. */
record Scan(List<Endpoint> endpoints, Schemas schemas) {

    private static final String RESPONSE_STATUS = "org.jboss.resteasy.reactive.ResponseStatus";
    private static final String STATUS_NOTE = "x-status";
    private static final String NO_BODY_NOTE = "x-no-body";

    private static final Map<String, String> SETTINGS = Map.of(
            "mp.openapi.schema.com.fasterxml.jackson.databind.node.ObjectNode",
                    "{\"name\": \"JsonObject\", \"type\": \"object\", \"additionalProperties\": true}",
            "mp.openapi.extensions.smallrye.remove-unused-schemas.enable", "false",
            "mp.openapi.extensions.smallrye.defaultProduces", "application/json",
            "mp.openapi.extensions.smallrye.defaultConsumes", "application/json");

    /** It warns of every class outside the index. Held here, or the level would be collected with the logger. */
    private static final Logger SMALLRYE_LOG = Logger.getLogger("io.smallrye.openapi");

    static {
        SMALLRYE_LOG.setLevel(Level.SEVERE);
    }

    /** A method without an operation id, such as a page, is no part of the API. */
    static Scan of(String service) throws IOException {
        Index classes = CompiledClasses.index(LocalStack.checkout(), "common", service);
        JsonNode found = Trees.parse(SmallRyeOpenAPI.builder()
                .withConfig(
                        new SmallRyeConfigBuilder().withDefaultValues(SETTINGS).build())
                .withIndex(classes)
                .enableStandardStaticFiles(false)
                .withOperationHandler(Scan::noteMistakes)
                .build()
                .toJSON());
        inlineUuids(found);
        dropTypesOfReferences(found.at("/components/schemas"));
        List<Endpoint> described = Endpoint.allIn(found).stream()
                .filter(endpoint -> !endpoint.id().isEmpty())
                .toList();
        described.forEach(endpoint -> correct(endpoint.operation()));
        described.forEach(endpoint -> describePathByTypes(endpoint.operation(), found));
        return new Scan(described, Schemas.of(found.at("/components/schemas"), new WireRecords(classes)));
    }

    /** SmallRye does not read {@code @ResponseStatus}, and takes an injected request for a body. */
    private static void noteMistakes(Operation operation, ClassInfo resource, MethodInfo method) {
        if (method.toString().contains("HttpServerRequest") && !method.hasAnnotation(RequestBody.class)) {
            operation.addExtension(NO_BODY_NOTE, true);
        }
        AnnotationInstance status = method.declaredAnnotation(RESPONSE_STATUS);
        if (status != null && !method.returnType().toString().endsWith("Void>")) {
            operation.addExtension(STATUS_NOTE, status.value().asInt());
            // It describes a method's result only under a 200.
            operation.setResponses(
                    OASFactory.createAPIResponses().addAPIResponse("200", OASFactory.createAPIResponse()));
        }
    }

    private static void correct(ObjectNode operation) {
        if (operation.has(STATUS_NOTE)) {
            ObjectNode responses = operation.withObjectProperty("responses");
            responses
                    .remove("200")
                    .forEachEntry(responses.withObjectProperty(
                            operation.remove(STATUS_NOTE).asText())::putIfAbsent);
        }
        if (operation.remove(NO_BODY_NOTE) != null) {
            operation.remove("requestBody");
        }
    }

    /** A path parameter such as {@code AppId appId} means the same everywhere, so its type describes it. */
    private static void describePathByTypes(ObjectNode operation, JsonNode found) {
        for (JsonNode parameter : operation.path("parameters")) {
            JsonNode ofType = Trees.resolved(found, parameter.path("schema")).get("description");
            if (ofType != null && parameter.path("in").asText().equals("path")) {
                ((ObjectNode) parameter).putIfAbsent("description", ofType);
            }
        }
    }

    /** SmallRye repeats a schema's type beside each described reference to it, also one that may be null. */
    private static void dropTypesOfReferences(JsonNode schemas) {
        Stream.of("$ref", "anyOf")
                .flatMap(keyword -> schemas.findParents(keyword).stream())
                .forEach(field -> ((ObjectNode) field).remove("type"));
    }

    /** SmallRye does so in some services and not in others, which would make one record look like two. */
    private static void inlineUuids(JsonNode found) {
        for (JsonNode schema : found.findParents("$ref")) {
            if (schema.get("$ref").asText().endsWith("/UUID")) {
                ((ObjectNode) schema)
                        .put("type", "string")
                        .put("format", "uuid")
                        .remove("$ref");
            }
        }
        for (JsonNode schema : found.findParents("format")) {
            if (schema.get("format").asText().equals("uuid")) {
                ((ObjectNode) schema).remove("pattern");
            }
        }
    }
}

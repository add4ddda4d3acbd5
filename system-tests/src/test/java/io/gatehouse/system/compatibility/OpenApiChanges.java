package io.gatehouse.system.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openapitools.openapidiff.core.OpenApiCompare;
import org.openapitools.openapidiff.core.compare.OpenApiDiffOptions;
import org.openapitools.openapidiff.core.model.Changed;
import org.openapitools.openapidiff.core.model.ChangedOpenApi;
import org.openapitools.openapidiff.core.model.ChangedOperation;

/** Compares two OpenAPI documents with openapi-diff, and lists the fields, whose removal or new type it lets pass. */
final class OpenApiChanges {
    private static final Pattern NEEDED_RIGHT = Pattern.compile("(?<=An app needs |` and )`[^`]+`");

    private OpenApiChanges() {}

    static List<String> incompatible(JsonNode released, JsonNode now) {
        OpenApiDiffOptions options = OpenApiDiffOptions.builder()
                // The client's methods are named after them.
                .configProperty("incompatible.operation.id.changed", "true")
                .configProperty("incompatible.request.min.length.increased", "true")
                // The native API may gain values. Those of the protocol are held below.
                .configProperty("incompatible.response.enum.increased", "false")
                .build();
        ChangedOpenApi changes = OpenApiCompare.fromContents(released.toString(), now.toString(), null, options);
        List<String> breaks = new ArrayList<>();
        changes.getMissingEndpoints()
                .forEach(gone -> breaks.add("is gone: " + gone.getMethod() + " " + gone.getPathUrl()));
        changes.getChangedOperations().stream()
                .filter(ChangedOperation::isIncompatible)
                .forEach(changed -> breaks.add("changed incompatibly: " + changed.getHttpMethod() + " "
                        + changed.getPathUrl() + ", in its " + partsOf(changed)));
        return breaks;
    }

    private static List<String> partsOf(ChangedOperation changed) {
        return Stream.of(
                        Map.entry("parameters", Changed.result(changed.getParameters())),
                        Map.entry("id", Changed.result(changed.getOperationId())),
                        Map.entry("request body", changed.resultRequestBody()),
                        Map.entry("answers", changed.resultApiResponses()),
                        Map.entry("security", changed.resultSecurityRequirements()))
                .filter(part -> part.getValue().isIncompatible())
                .map(Map.Entry::getKey)
                .toList();
    }

    static Stream<String> fieldsOf(JsonNode document) {
        List<String> lines = new ArrayList<>();
        document.path("paths")
                .forEachEntry((path, operations) -> operations.forEachEntry((method, operation) ->
                        describe(document, method.toUpperCase(Locale.ROOT) + " " + path, operation, lines)));
        return lines.stream();
    }

    private static void describe(JsonNode document, String route, JsonNode operation, List<String> lines) {
        lines.add(route);
        JsonNode ways = operation.path("security");
        if (ways.isEmpty() || ways.valueStream().anyMatch(JsonNode::isEmpty)) {
            lines.add(route + " is open to anyone");
        }
        NEEDED_RIGHT
                .matcher(operation.path("description").asText())
                .results()
                .forEach(right -> lines.add(Contract.requires(right.group(), route)));
        for (JsonNode listed : operation.path("parameters")) {
            JsonNode parameter = resolved(document, listed);
            String name = route + " parameter " + parameter.path("name").asText();
            inputOf(new SchemaFields(document, name, parameter.path("schema"))).forEach(lines::add);
        }
        bodyOf(document, route + " request", operation.path("requestBody"))
                .flatMap(OpenApiChanges::inputOf)
                .forEach(lines::add);
        operation
                .path("responses")
                .forEachEntry((status, answer) -> bodyOf(document, route + " " + status, answer)
                        .flatMap(SchemaFields::fields)
                        .forEach(field -> {
                            lines.add(field);
                            if (route.contains(" /protocol/")) {
                                // Its client parses strictly.
                                lines.add(Contract.requires("knowing " + field, route + " " + status));
                            }
                        }));
    }

    private static Stream<String> inputOf(SchemaFields schema) {
        return Stream.concat(schema.fields(), schema.bounds());
    }

    private static Stream<SchemaFields> bodyOf(JsonNode document, String name, JsonNode holder) {
        return resolved(document, holder)
                .path("content")
                .valueStream()
                .map(type -> new SchemaFields(document, name, type.path("schema")));
    }

    private static JsonNode resolved(JsonNode document, JsonNode node) {
        return node.has("$ref") ? document.requiredAt(node.get("$ref").asText().substring(1)) : node;
    }
}

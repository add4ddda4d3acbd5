package io.gatehouse.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Each schema in two forms, since a field with a default may be left out of a request and is still in every answer.
 * Where the two differ and both are used, the request's is named {@code ...Input}.
 */
record Schemas(Map<String, ObjectNode> read, Map<String, ObjectNode> written) {

    private static final String PREFIX = "#/components/schemas/";

    static Schemas of(JsonNode scanned, WireRecords records) {
        Schemas schemas = of(scanned);
        schemas.written.replaceAll(records::asWritten);
        return schemas;
    }

    static Schemas of(JsonNode byName) {
        var schemas = new TreeMap<String, ObjectNode>();
        byName.forEachEntry((name, schema) -> schemas.put(name, (ObjectNode) schema));
        return new Schemas(schemas, new TreeMap<>(schemas));
    }

    void add(Schemas more) {
        more.written.forEach((name, schema) -> assertThat(written.getOrDefault(name, schema))
                .as("Two records are called %s. Give one a @Schema(name)", name)
                .isEqualTo(schema));
        read.putAll(more.read);
        written.putAll(more.written);
    }

    boolean hasRequiredFields(JsonNode body) {
        return !body.findValues("required").stream().allMatch(JsonNode::isEmpty)
                || namesIn(body).anyMatch(name -> read.get(name).has("required"));
    }

    /** Those that the document uses. Its request bodies are pointed at their forms. */
    ObjectNode usedBy(ObjectNode document) {
        List<JsonNode> requests = Stream.of("requestBody", "parameters")
                .flatMap(part -> document.get("paths").findValues(part).stream())
                .toList();
        Set<String> inAnswers = reachable(document.findValues("responses"), written);
        Set<String> inRequests = reachable(requests, read);
        Set<String> twofold = inRequests.stream()
                .filter(name -> inAnswers.contains(name) && differs(name))
                .collect(Collectors.toSet());

        ObjectNode used = Trees.object();
        inAnswers.forEach(name -> used.set(name, written.get(name)));
        inRequests.forEach(name -> used.set(
                twofold.contains(name) ? name + "Input" : name,
                toInputs(read.get(name).deepCopy(), twofold)));
        requests.forEach(request -> toInputs(request, twofold));
        return Trees.sorted(used);
    }

    private boolean differs(String name) {
        return reachable(List.of(Trees.reference("schemas", name)), read).stream()
                .anyMatch(part -> !read.get(part).equals(written.get(part)));
    }

    private static JsonNode toInputs(JsonNode tree, Set<String> twofold) {
        for (JsonNode holder : tree.findParents("$ref")) {
            String target = holder.get("$ref").asText();
            if (twofold.contains(target.replace(PREFIX, ""))) {
                ((ObjectNode) holder).put("$ref", target + "Input");
            }
        }
        return tree;
    }

    private static Set<String> reachable(List<JsonNode> roots, Map<String, ObjectNode> form) {
        var found = new TreeSet<String>();
        var pending = new ArrayDeque<>(roots);
        while (!pending.isEmpty()) {
            namesIn(pending.pop()).filter(found::add).forEach(name -> {
                assertThat(form.keySet()).contains(name);
                pending.add(form.get(name));
            });
        }
        return found;
    }

    private static Stream<String> namesIn(JsonNode tree) {
        return tree.findValuesAsText("$ref").stream()
                .filter(target -> target.startsWith(PREFIX))
                .map(target -> target.substring(PREFIX.length()));
    }
}

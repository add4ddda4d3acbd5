package io.gatehouse.system.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Finds the operations, parameters and fields of a document that have no description of their own. */
final class Undescribed {

    private final JsonNode document;
    private final List<String> places = new ArrayList<>();

    private Undescribed(JsonNode document) {
        this.document = document;
    }

    static List<String> in(JsonNode document) {
        var search = new Undescribed(document);
        Endpoint.allIn(document).forEach(search::checkOperation);
        document.path("components").forEachEntry((kind, components) -> components.forEachEntry(search::checkFields));
        return search.places;
    }

    private void checkOperation(Endpoint endpoint) {
        JsonNode operation = endpoint.operation();
        String place = "%s (%s %s)".formatted(endpoint.id(), endpoint.method(), endpoint.path());
        check(
                "operation " + place,
                Security.ownWordsOf(operation),
                operation.path("summary").asText());
        for (JsonNode listed : operation.path("parameters")) {
            JsonNode parameter = Trees.resolved(document, listed);
            String name = parameter.path("name").asText();
            check(
                    "parameter " + name + " of " + place,
                    parameter.path("description").asText(),
                    name);
        }
        checkFields(endpoint.id(), operation);
    }

    /** At any depth. A reference is not followed: its schema says what the type is, and not what this field means. */
    private void checkFields(String owner, JsonNode node) {
        node.path("properties").forEachEntry((name, field) -> {
            check("field " + owner + "." + name, field.path("description").asText(), name);
            checkFields(owner + "." + name, field);
        });
        node.valueStream()
                .filter(part -> !part.equals(node.get("properties")))
                .forEach(part -> checkFields(owner, part));
    }

    private void check(String place, String description, String known) {
        String said = lettersOf(description);
        if (said.isEmpty() || said.equals(lettersOf(known))) {
            places.add(place);
        }
    }

    private static String lettersOf(String text) {
        return text.toLowerCase(Locale.ROOT).replaceAll("^the |\\W|_", "");
    }
}

package io.gatehouse.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("unit")
class DescriptionsTest {

    @Test
    void coreDocumentDescribesEverything() throws IOException {
        assertDescribed(Generator.core(RouteTable.committed()));
    }

    @Test
    void socialPartDescribesEverything() throws IOException {
        assertDescribed(Generator.part("social-service", RouteTable.committed()));
    }

    @Test
    void anOperationNeedsMoreThanItsSummaryAndItsRights() {
        JsonNode document = Trees.parse("""
                {"paths": {"/notes": {
                  "get": {"operationId": "bare", "summary": "List notes"},
                  "put": {"operationId": "echo", "summary": "Save a note", "description": "Save a note."},
                  "post": {"operationId": "rights",
                           "description": "An app needs `a.write` and `b.write`. The rate limit does not apply."},
                  "delete": {"operationId": "good", "description": "It cannot be undone. An app needs `a.write`."}}}}""");

        assertThat(Undescribed.in(document))
                .containsExactly(
                        "operation bare (GET /notes)", "operation echo (PUT /notes)", "operation rights (POST /notes)");
    }

    @Test
    void aParameterIsCheckedWhereverItIsDeclared() {
        JsonNode document = Trees.parse("""
                {"paths": {"/notes": {"get": {"operationId": "list", "description": "Newest first.", "parameters": [
                   {"name": "tag"},
                   {"name": "limit", "description": "At most 100."},
                   {"$ref": "#/components/parameters/Author"},
                   {"$ref": "#/components/parameters/Cursor"}]}}},
                 "components": {"parameters": {
                   "Author": {"name": "author"},
                   "Cursor": {"name": "cursor", "description": "From the page before."}}}}""");

        assertThat(Undescribed.in(document))
                .containsExactly("parameter tag of list (GET /notes)", "parameter author of list (GET /notes)");
    }

    @Test
    void aFieldIsCheckedAtAnyDepthAndWhateverItsType() {
        JsonNode document = Trees.parse("""
                {"paths": {"/notes": {"post": {"operationId": "save", "description": "It is private.",
                   "requestBody": {"content": {"application/json": {"schema": {"allOf": [{"properties": {"text": {}}}]}}}}}}},
                 "components": {"schemas": {
                   "Id": {"type": "string", "description": "Any id."},
                   "Note": {"properties": {
                     "author": {"$ref": "#/components/schemas/Id"},
                     "noteId": {"description": "The note id."},
                     "properties": {"description": "Your own JSON."},
                     "links": {"description": "In order.", "items": {"properties": {"url": {"description": " "}}}}}}}}}""");

        assertThat(Undescribed.in(document))
                .containsExactly("field save.text", "field Note.author", "field Note.noteId", "field Note.links.url");
    }

    private static void assertDescribed(JsonNode document) {
        List<String> places = Undescribed.in(document);
        assertThat(places)
                .withFailMessage(
                        "These need a description that says more than their name or summary. Put it in the"
                                + " @Operation, @Parameter or @Schema where each is declared, or in base.yaml:%n%s",
                        String.join("\n", places))
                .isEmpty();
    }
}

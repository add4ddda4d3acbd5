package io.gatehouse.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ServedDocumentTest {

    @Test
    void anyoneGetsTheCommittedDocumentWithNoInternalRoute() throws IOException {
        ObjectNode committed = Trees.parse(Files.readString(DriftTest.CORE));

        List<Endpoint> served = Endpoint.allIn(documentAt(Stack.shared().url()));

        assertThat(served).containsAll(Endpoint.allIn(committed));
        assertThat(served).map(Endpoint::path).noneMatch(path -> path.startsWith("/internal"));
        assertThat(served).map(Endpoint::id).doesNotHaveDuplicates();
    }

    @Test
    void everyOperationHasASummaryAndSaysWhatItAnswers() {
        assertThat(Endpoint.allIn(documentAt(Stack.shared().url()))).allSatisfy(endpoint -> {
            assertThat(endpoint.operation().path("summary").asText())
                    .as(endpoint.id())
                    .isNotEmpty();
            assertThat(endpoint.operation().path("responses").properties())
                    .as(endpoint.id())
                    .filteredOn(response -> response.getKey().matches("20[0-2]"))
                    .allMatch(response -> !response.getValue().path("content").isEmpty());
        });
    }

    @Test
    void theDocumentsWereMadeFromTheRoutesThatAreServed() throws IOException {
        RouteTable served = RouteTable.ofSharedStack();

        assertThat(served.listed())
                .containsExactlyInAnyOrderElementsOf(RouteTable.committed().listed());
        assertThat(served.prefixed()).containsAll(RouteTable.committed().prefixed());
    }

    @Test
    void theRouteTableIsForOperators() {
        Api.anonymous()
                .baseUri(Stack.shared().internalUrl())
                .get("/internal/routes")
                .then()
                .statusCode(401);
        Api.asOperator().get("/internal/routes").then().statusCode(404);
    }

    @Test
    void aServicesPartIsAddedButReplacesNothingAndABrokenOneIsLeftOut() {
        String part = """
                {"tags": [{"name": "Notes"}, {"name": "Apps"}],
                 "paths": {"/api/v1/notes": {"get": {"operationId": "listNotes"}}, "/api/v1/catalog": {}},
                 "components": {"schemas": {"Note": {"type": "object"}}}}""";
        try (var notes = new Receiver().replying(Reply.of(200, part));
                var broken = new Receiver().replying(Reply.of(200, "<html>"));
                var gateway = Stack.shared()
                        .start("auth-gateway", Map.of("GATEHOUSE_OPENAPI_PARTS", broken.url() + "," + notes.url()))) {
            ObjectNode document = documentAt(gateway.url());

            assertThat(Endpoint.allIn(document)).map(Endpoint::id).contains("listNotes", "getCatalog");
            assertThat(document.at("/components/schemas/Note/type").asText()).isEqualTo("object");
            assertThat(document.get("tags").findValuesAsText("name")).containsOnlyOnce("Apps", "Notes");
        }
    }

    private static ObjectNode documentAt(String gateway) {
        return Trees.parse(Api.anonymous()
                .baseUri(gateway)
                .get("/openapi.json")
                .then()
                .statusCode(200)
                .extract()
                .asString());
    }
}

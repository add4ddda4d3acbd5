package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Topics;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds docs/asyncapi.yaml to what is really on the topics. */
@ExtendWith(Hook.Cleanup.class)
class AsyncApiTest {
    private final JsonNode document = new YAMLMapper()
            .readTree(LocalStack.checkout().resolve("docs/asyncapi.yaml").toFile());

    private static App app;

    AsyncApiTest() throws IOException {}

    @BeforeAll
    static void causeAnEventOnEachTopic() {
        try (var receiver = new Receiver().replying(Reply.status(410))) {
            app = Api.registerApp();
            Hook.of(app, receiver).publish();
            String requestId = Api.withKey(app.key())
                    .body(Map.of("scope", "openid", "subjectType", "user", "subjectId", UUID.randomUUID()))
                    .post("/api/v1/apps/{id}/consent-requests", app.id())
                    .path("consentRequest.requestId");
            Api.asOperator()
                    .post("/users/me/consent-requests/{id}/approve", requestId)
                    .then()
                    .statusCode(200);
            Topics.await("deliveries", app.id(), "webhook.disabled");
            Api.withKey(app.key())
                    .post("/api/v1/apps/{id}/rotate-key", app.id())
                    .then()
                    .statusCode(200);
            Api.withKey(app.key()).post("/api/v1/apps/verify").then().statusCode(401);

            Map.of("apps", "grant.created", "tokens", "token.rotated", "auth", "auth.failed")
                    .forEach((topic, type) -> Topics.await(topic, app.id(), type));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"apps", "tokens", "auth", "deliveries"})
    void everyRecordAboutAnAppFitsOneMessageOfItsChannel(String channel) {
        List<Schema> messages = document.at("/channels/" + channel + "/messages")
                .valueStream()
                .map(this::payloadOf)
                .toList();

        assertThat(Topics.read(channel, app.id()))
                .isNotEmpty()
                .allSatisfy(record -> assertThat(messages)
                        .as(record.text())
                        .filteredOn(message -> message.validate(record.text(), InputFormat.JSON)
                                .isEmpty())
                        .hasSize(1));
    }

    @Test
    void theInboundExampleIsValidAndIsDelivered() {
        JsonNode message = document.at("/channels/events/messages/structured");
        ObjectNode example = (ObjectNode) message.at("/examples/0/payload");
        assertThat(payloadOf(message).validate(example)).isEmpty();

        try (var receiver = new Receiver()) {
            App reader = Api.registerApp();
            Hook.of(reader, receiver);
            Events.send(
                    reader.id(),
                    example.put("id", reader.id())
                            .put("audience", reader.audience())
                            .toString());

            assertThat(receiver.awaitFirst().text()).endsWith(example.get("data") + "}");
        }
    }

    @Test
    void theErasureExampleAndOurOwnRequestsAreValid() {
        JsonNode message = document.at("/channels/erasures/messages/requested");
        Api.asOperator()
                .body(Map.of("key", app.id()))
                .post("/api/v1/events/erasures")
                .then()
                .statusCode(202);
        String ours = Topics.await("erasures", app.id(), "erasure.requested").text();

        assertThat(payloadOf(message).validate(message.at("/examples/0/payload")))
                .isEmpty();
        assertThat(payloadOf(message).validate(ours, InputFormat.JSON)).isEmpty();
    }

    private Schema payloadOf(JsonNode message) {
        ObjectNode schema = message.get("payload").deepCopy();
        schema.set("components", document.get("components"));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schema);
    }
}

package io.gatehouse.system.idempotency;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.restassured.response.Response;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepeatedRotationTest {

    private final Api.App app = Api.registerApp();
    private final String value = UUID.randomUUID().toString();

    @Test
    void theKeyThatEndedGetsItsSuccessorAgainForMinutesAndNothingElse() {
        String successor = successorIn(rotate(value, "{}"));

        assertThat(successorIn(rotate(value, "{}"))).isEqualTo(successor);
        Keys.worksEverywhere(successor);
        assertThat(Keys.listOf(app).getList("keys")).hasSize(2);
        refused(401, "key_rotated", rotate(UUID.randomUUID().toString(), "{}"));
        refused(422, "idempotency_key_reused", rotate(value, "{\"graceSeconds\": 60}"));
        refused(
                401,
                "key_rotated",
                withKey(app.key()).header("Idempotency-Key", value).post("/api/v1/apps/{id}/revoke", app.id()));
        Keys.refusedEverywhere(app.key(), "key_rotated");

        Database.sql("UPDATE gateway.idempotent_requests SET created_at = created_at - interval '5 minutes'");

        refused(401, "key_rotated", rotate(value, "{}"));
    }

    @Test
    void aValueShorterThanAUuidIsNoProof() {
        successorIn(rotate(value.substring(1), "{}"));

        refused(401, "key_rotated", rotate(value.substring(1), "{}"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"compromised\": true}", "{\"COMPROMISED\": \"true\"}"})
    void aCompromisedKeyGetsNothing(String body) {
        successorIn(rotate(value, body));

        refused(401, "key_rotated", rotate(value, body));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rotated", "in grace", "revoked", "reported", "paused"})
    void aSuccessorThatIsNoLongerActiveIsNotGiven(String fate) {
        String successor = successorIn(rotate(value, "{}"));

        Response ending = switch (fate) {
            case "rotated" -> Keys.rotate(app, successor, Map.of());
            case "in grace" -> Keys.rotate(app, successor, Map.of("graceSeconds", 600));
            case "revoked" ->
                asOperator()
                        .delete(
                                "/api/v1/apps/{id}/keys/{key}",
                                app.id(),
                                Keys.listOf(app).getString("keys[0].keyId"));
            case "reported" -> anonymous().body(Map.of("key", successor)).post("/api/v1/leaks");
            default -> asOperator().body(Map.of("status", "paused")).patch("/api/v1/admin/apps/" + app.id());
        };

        assertThat(ending.statusCode()).isLessThan(300);
        refused(401, "key_rotated", rotate(value, "{}"));
    }

    @Test
    void aKeyInItsGraceIsHeldToTheSameProof() {
        String grace = "{\"graceSeconds\": 600}";
        String successor = successorIn(rotate(value, grace));
        assertThat(successorIn(rotate(value, grace))).isEqualTo(successor);

        Supplier<Response> guessable = () -> withKey(successor)
                .header("Idempotency-Key", "1")
                .body(grace)
                .post("/api/v1/apps/{id}/rotate-key", app.id());
        expect(200, guessable.get());

        refused(409, "key_already_replaced", guessable.get());
        refused(409, "key_already_replaced", rotate(value, grace));
    }

    private Response rotate(String idempotencyKey, String body) {
        return withKey(app.key())
                .header("Idempotency-Key", idempotencyKey)
                .body(body)
                .post("/api/v1/apps/{id}/rotate-key", app.id());
    }

    private static String successorIn(Response answer) {
        return expect(200, answer).getString("apiKey");
    }
}

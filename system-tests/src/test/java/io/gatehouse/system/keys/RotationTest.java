package io.gatehouse.system.keys;

import static io.gatehouse.system.keys.Keys.add;
import static io.gatehouse.system.keys.Keys.listOf;
import static io.gatehouse.system.keys.Keys.refusedEverywhere;
import static io.gatehouse.system.keys.Keys.rotate;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.keys.Keys.worksEverywhere;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RotationTest {

    private final App app = registerApp();

    @Test
    void theOldKeyDiesEverywhereAtOnce() {
        worksEverywhere(app.key());

        JsonPath answer = expect(200, withKey(app.key()).post("/api/v1/apps/{id}/rotate-key", app.id()));

        refusedEverywhere(app.key(), "key_rotated");
        worksEverywhere(answer.getString("apiKey"));
        assertThat(answer.getString("message")).isEqualTo("Store the new api_key securely.");
        assertThat(Topics.await("tokens", app.id(), "token.rotated").text())
                .doesNotContain(app.key(), answer.getString("apiKey"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 600})
    void tenRotationsAtOnceGiveOneSuccessor(int grace) {
        List<Response> answers = AtOnce.call(10, number -> rotate(app, app.key(), Map.of("graceSeconds", grace)));

        assertThat(answers)
                .extracting(Response::statusCode)
                .containsOnlyOnce(200)
                .isSubsetOf(200, 401, 403, 409);
        assertThat(listOf(app).getList("keys.status")).containsExactly("active", grace == 0 ? "rotated" : "grace");
    }

    @Test
    void aKeyInItsGracePeriodWorksButCannotRotate() {
        String successor =
                expect(200, rotate(app, app.key(), Map.of("graceSeconds", 600))).getString("apiKey");

        worksEverywhere(app.key());
        worksEverywhere(successor);
        refused(409, "key_already_replaced", rotate(app, app.key(), Map.of()));
    }

    @Test
    void theGracePeriodEnds() {
        expect(200, rotate(app, app.key(), Map.of("graceSeconds", 1)));

        await().until(() -> verify(app.key()).statusCode() != 200);

        refusedEverywhere(app.key(), "key_rotated");
    }

    @Test
    void aGracePeriodIsAtMostAWeek() {
        Response answer = rotate(app, app.key(), Map.of("graceSeconds", 7 * 24 * 3600 + 1));

        assertThat(expect(400, answer).getString("error")).contains("graceSeconds");
        worksEverywhere(app.key());
    }

    @Test
    void aNarrowKeysSuccessorIsAsNarrow() {
        Keys.Named narrow = add(app, Map.of("scopes", List.of("resources.read")));
        String primary = listOf(app).getString("keys.find { it.primary }.keyId");

        refused(403, "not_own_key", rotate(app, narrow.key(), Map.of("keyId", primary)));
        String successor = expect(200, rotate(app, narrow.key(), Map.of())).getString("apiKey");

        assertThat(expect(200, verify(successor)).getList("scopes")).containsExactly("resources.read");
        worksEverywhere(app.key());
    }

    @Test
    void anOwnerRotatesThePrimaryKeyUnlessTheyNameAnother() {
        Keys.Named second = add(app, Map.of());

        expect(200, asOperator().post("/api/v1/apps/{id}/rotate-key", app.id()));
        refusedEverywhere(app.key(), "key_rotated");
        worksEverywhere(second.key());

        expect(200, asOperator().body(Map.of("keyId", second.id())).post("/api/v1/apps/{id}/rotate-key", app.id()));
        refusedEverywhere(second.key(), "key_rotated");
    }
}

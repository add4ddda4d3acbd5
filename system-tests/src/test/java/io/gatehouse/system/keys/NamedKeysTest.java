package io.gatehouse.system.keys;

import static io.gatehouse.system.keys.Keys.add;
import static io.gatehouse.system.keys.Keys.listOf;
import static io.gatehouse.system.keys.Keys.refusedEverywhere;
import static io.gatehouse.system.keys.Keys.rotate;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.keys.Keys.verifyAt;
import static io.gatehouse.system.keys.Keys.worksEverywhere;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NamedKeysTest {

    private final App app = registerApp(Map.of(
            "scopes",
            List.of("protocol.read", "resources.read"),
            "capabilities",
            List.of("app.write", "profile.read")));

    @Test
    void aKeyIsStoredOnlyAsItsHash() throws NoSuchAlgorithmException {
        String hash = HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(app.key().getBytes(UTF_8)));

        String row = Database.sql("SELECT k::text FROM token.api_keys k WHERE app_id = ?", app.id())
                .toString();

        assertThat(app.key()).matches("osc_[0-9a-f]{64}");
        assertThat(row).contains(hash).doesNotContain(app.key().substring(4));
        assertThat(listOf(app).prettify()).doesNotContain(app.key(), hash);
    }

    @Test
    void aKeyHasOnlyItsOwnRights() {
        String narrow = add(app, Map.of("scopes", List.of("resources.read"), "capabilities", List.of("app.read")))
                .key();

        assertThat(expect(200, verify(narrow)).getList("capabilities")).containsExactly("app.read");
        assertThat(refused(403, "missing_scopes", withKey(narrow).get("/api/v1/apps/{id}", app.id())))
                .contains("protocol.read");
    }

    @Test
    void aKeyIsNeverWiderThanItsApp() {
        Response wider = create(Map.of("name", "Wider", "capabilities", List.of("profile.write")));
        assertThat(expect(400, wider).getString("error")).contains("profile.write");

        String key = add(app, Map.of("scopes", List.of("protocol.read", "resources.read")))
                .key();
        worksEverywhere(key);
        expect(
                200,
                asOperator()
                        .body(Map.of("scopes", List.of("protocol.read")))
                        .patch("/api/v1/admin/apps/{id}", app.id()));

        assertThat(expect(200, verifyAt(1, key)).getList("scopes")).containsExactly("protocol.read");
    }

    @Test
    void aKeyExpires() {
        assertThat(expect(400, create(Map.of("name", "Late", "expiresAt", "2020-01-01T00:00:00Z")))
                        .getString("error"))
                .contains("future");
        String key = add(app, Map.of("expiresAt", Instant.now().plusSeconds(3).toString()))
                .key();

        await().until(() -> verify(key).statusCode() != 200);

        refusedEverywhere(key, "key_expired");
    }

    @Test
    void theListShowsWhenAKeyWasLastUsed() {
        Keys.Named used = add(app, Map.of("name", "Ключ для CI"));

        worksEverywhere(used.key());

        JsonPath keys = await().until(() -> listOf(app), list -> list.get("keys[0].lastUsedAt") != null);
        assertThat(keys.getList("keys.name")).containsExactly("Ключ для CI", "primary");
        assertThat(keys.getMap("keys[1]")).containsOnlyKeys("keyId", "name", "hint", "primary", "status", "createdAt");
    }

    @Test
    void anAppHasAtMostTwentyLiveKeysHoweverItAsks() {
        List<Response> answers = AtOnce.call(24, number -> create(Map.of("name", "Key " + number)));

        assertThat(answers).filteredOn(answer -> answer.statusCode() == 201).hasSize(19);
        assertThat(answers).filteredOn(answer -> answer.statusCode() == 409).hasSize(5);
        expect(200, rotate(app, app.key(), Map.of()));
    }

    @Test
    void aKeyIsTakenInAnyOfItsHeadersWithSpacesAround() {
        Map.of("X-Api-Key", "  ", "x-protocol-app-token", "", "Authorization", "bearer  ")
                .forEach((header, prefix) -> assertThat(expect(
                                        200,
                                        anonymous()
                                                .header(header, prefix + app.key() + " ")
                                                .post("/api/v1/apps/verify"))
                                .getString("app.appId"))
                        .isEqualTo(app.id()));
    }

    private Response create(Map<String, ?> request) {
        return asOperator().body(request).post("/api/v1/apps/{id}/keys", app.id());
    }
}

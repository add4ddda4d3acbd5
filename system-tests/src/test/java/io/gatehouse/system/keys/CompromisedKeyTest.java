package io.gatehouse.system.keys;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CompromisedKeyTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = registerApp();

    @Test
    void theWholeLineEndsAndWhatItMadeOrChangedWaitsForTheOwner() {
        Keys.Named leaked = Keys.add(app, Map.of());
        String made = subscribe(withKey(leaked.key()));
        String changed = subscribe(asOperator());
        String untouched = subscribe(withKey(app.key()));
        String thiefs = expect(200, Keys.rotate(app, leaked.key(), Map.of("graceSeconds", 600)))
                .getString("apiKey");
        expect(200, withKey(thiefs).post(changed + "/rotate-secret"));

        String successor = expect(200, compromise(Map.of("keyId", leaked.id()))).getString("apiKey");

        Keys.refusedEverywhere(leaked.key(), "key_revoked");
        Keys.refusedEverywhere(thiefs, "key_rotated");
        Keys.worksEverywhere(successor);
        Keys.worksEverywhere(app.key());
        assertThat(Stream.of(made, changed, untouched).map(this::whyInactive))
                .containsExactly("key_compromised", "key_compromised", null);
        Topics.publishEvent("member.joined", app.audience(), "{}");
        receiver.awaitFirst();
        assertThat(asOperator().get(made + "/deliveries").<String>path("deliveries[0].status"))
                .isEqualTo("queued");

        refused(
                403,
                "confirmation_required",
                withKey(successor).body(Map.of("active", true)).put(changed));
        expect(200, asOperator().body(Map.of("active", true)).put(changed));
        assertThat(receiver.await(2)).hasSize(2);
        assertThat(whyInactive(subscribe(withKey(successor)))).isNull();
    }

    @Test
    void aThiefWhoRevokesTheKeyHidesNothing() {
        String webhook = subscribe(withKey(app.key()));
        expect(
                200,
                withKey(app.key())
                        .contentType(ContentType.URLENC)
                        .formParam("token", app.key())
                        .post("/oauth/revoke"));

        Keys.worksEverywhere(expect(200, compromise(Map.of())).getString("apiKey"));

        assertThat(whyInactive(webhook)).isEqualTo("key_compromised");
        assertThat(Keys.listOf(app).getList("keys.primary")).containsExactly(true, false);
        refused(
                409,
                "key_already_replaced",
                compromise(Map.of("keyId", Keys.listOf(app).getString("keys[1].keyId"))));
    }

    @Test
    void aKeyThatHasExpiredCanStillBeReported() {
        Keys.Named leaked = Keys.add(app, Map.of());
        String webhook = subscribe(withKey(leaked.key()));
        Database.sql("UPDATE token.api_keys SET expires_at = now() WHERE key_id = ?::uuid", leaked.id());

        Keys.refusedEverywhere(
                expect(200, compromise(Map.of("keyId", leaked.id()))).getString("apiKey"), "key_expired");

        assertThat(whyInactive(webhook)).isEqualTo("key_compromised");
    }

    @Test
    void theProtocolsRotationTakesItToo() {
        String webhook = subscribe(withKey(app.key()));

        expect(
                200,
                withKey(app.key())
                        .body(Map.of("compromised", true))
                        .post("/protocol/apps/{id}/token/rotate", app.id()));

        await().until(() -> whyInactive(webhook), "key_compromised"::equals);
    }

    @Test
    void aKeyInItsGraceCannotTakeTheLineBack() {
        String successor = expect(200, Keys.rotate(app, app.key(), Map.of("graceSeconds", 600)))
                .getString("apiKey");

        refused(409, "key_already_replaced", Keys.rotate(app, app.key(), Map.of("compromised", true)));
        assertThat(expect(400, compromise(Map.of("graceSeconds", 1))).getString("error"))
                .contains("graceSeconds");
        expect(200, Keys.rotate(app, successor, Map.of("compromised", true)));

        Keys.refusedEverywhere(app.key(), "key_revoked");
    }

    @Test
    void aKeyRotatesAlthoughTheLimitIsUsedUp() {
        Keys.limit(app, 1, 3_600_000);
        Keys.verify(app.key());
        refused(429, "rate_limited", Keys.verify(app.key()));

        String successor = expect(200, Keys.rotate(app, app.key(), Map.of())).getString("apiKey");
        expect(200, withKey(successor).post("/protocol/apps/{id}/token/rotate", app.id()));
    }

    @Test
    void aKeyThatKeepsRotatingItselfUsesUpNothingOfItsOwners() {
        String key = Keys.add(app, List.of(), List.of()).key();
        for (int rotation = 0; rotation < 19; rotation++) {
            key = expect(200, Keys.rotate(app, key, Map.of("graceSeconds", 600)))
                    .getString("apiKey");
        }

        refused(409, "too_many_keys", Keys.rotate(app, key, Map.of("graceSeconds", 600)));
        Keys.add(app, Map.of());
        expect(200, Keys.rotate(app, app.key(), Map.of("graceSeconds", 600)));
    }

    @Test
    void aKeyCannotRotateItselfWithoutEnd() {
        Keys.limit(app, 1, 3_600_000);
        Database.sql("""
                INSERT INTO token.api_keys (key_id, app_id, sha256, hint, name, is_primary, created_at, replaced_at, expires_at)
                SELECT gen_random_uuid(), ?, gen_random_uuid(), '', 'primary', true, now(), now(), now() FROM generate_series(1, 100)""", app.id());

        refused(429, "rate_limited", Keys.rotate(app, app.key(), Map.of()));
        expect(200, asOperator().post("/api/v1/apps/{id}/rotate-key", app.id()));
    }

    private Response compromise(Map<String, ?> more) {
        var rotation = new HashMap<String, Object>(more);
        rotation.put("compromised", true);
        return asOperator().body(rotation).post("/api/v1/apps/{id}/rotate-key", app.id());
    }

    private String subscribe(RequestSpecification caller) {
        var webhook = Map.of("url", receiver.url(), "events", List.of("member.joined"));
        return "/api/v1/webhooks/"
                + expect(201, caller.body(webhook).post("/api/v1/webhooks?appId=" + app.id()))
                        .getString("webhook.id");
    }

    private String whyInactive(String webhook) {
        return expect(200, asOperator().get(webhook)).getString("webhook.disabledReason");
    }

    /** A live webhook would go on sending public events to a port that another test may get next. */
    @AfterEach
    void revokeApp() {
        expect(200, asOperator().delete("/api/v1/apps/{id}", app.id()));
    }
}

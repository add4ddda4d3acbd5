package io.gatehouse.system.input;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A value is taken as it was meant, and whatever was accepted can be read back. */
class ValuesTest {

    private static final String SOCIAL = "/api/v1/social";

    private final App app = Api.registerApp();

    @ParameterizedTest
    @ValueSource(strings = {"4102444800", "4102444800.0", "\"4102444800\"", "\"2100-01-01T01:00:00+01:00\""})
    void aTimeIsIso8601OrSeconds(String time) {
        assertThat(expect(201, keyExpiring(time)).getString("key.expiresAt")).isEqualTo("2100-01-01T00:00:00Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "4102444800000",
                "\"4102444800000\"",
                "4.1e12",
                "9223372036854775807",
                "1e30",
                "\"+999999-01-01T00:00:00Z\""
            })
    void aTimeInMillisecondsIsRefusedWithTheRightForm(String time) {
        assertThat(refused(400, "invalid_request", keyExpiring(time))).contains("expiresAt", "2030-01-31T12:00:00Z");
    }

    @Test
    void aKeyThatWasGivenMillisecondsEarlierStillWorks() {
        var made = expect(201, keyExpiring("4102444800"));
        Database.sql(
                "UPDATE token.api_keys SET expires_at = '59053-01-01Z' WHERE key_id = ?::uuid",
                made.getString("key.keyId"));

        expect(200, withKey(made.getString("apiKey")).post("/api/v1/apps/verify"));
    }

    @Test
    void aNumberThatCannotBeKeptIsRefusedAndOneThatWasStoredEarlierOpens() {
        SignedInUser author = SignedInUser.newcomer();
        String post = "{\"text\": \"Hello\", \"metadata\": {\"n\": %s}}";

        assertThat(refused(
                        400,
                        "invalid_request",
                        author.request().body(post.formatted("10e2147483647")).post(SOCIAL + "/posts")))
                .contains("metadata");
        expect(200, author.request().body(Map.of("bio", "Hi")).put(SOCIAL + "/profiles/me"));
        assertThat(author.request()
                        .body(post.formatted("1e999"))
                        .post(SOCIAL + "/posts")
                        .asString())
                .contains("1E+999");
        Database.sql(
                "UPDATE social.entries SET content = replace(content, '1E+999', '1.0E+2147483648') WHERE user_id = ?::uuid",
                author.id());

        assertThat(author.request().get(SOCIAL + "/profiles/me/posts").asString())
                .contains("\"n\":1.0E+2147483648");
        assertThat(author.request().get(SOCIAL + "/export").asString()).contains("\"n\":1.0E+2147483648");
    }

    @Test
    void anEventsDataNeverBreaksTheUsageSummary() {
        String digits = "7".repeat(2_000);
        Topics.publishEvent("intent.created", app.audience(), "{\"a\":1,\"a\":1e99999999999,\"b\":" + digits + "}");

        await().untilAsserted(() -> assertThat(withKey(app.key())
                        .get("/api/v1/apps/{id}/usage", app.id())
                        .asString())
                .contains("1e99999999999", digits));
    }

    private Response keyExpiring(String time) {
        return asOperator()
                .body("{\"name\": \"job\", \"expiresAt\": " + time + "}")
                .post("/api/v1/apps/{id}/keys", app.id());
    }
}

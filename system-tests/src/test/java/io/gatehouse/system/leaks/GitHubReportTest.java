package io.gatehouse.system.leaks;

import static io.gatehouse.system.leaks.Leaks.GITHUB_ROUTE;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GitHubReportTest {
    private static final String PLACE = "https://code.example.com/seeds/blob/main/";

    @AutoClose
    private final GitHub github = new GitHub();

    private final App app = Api.registerApp();

    /** Each test has a new key, which the gateway finds by fetching the list again. */
    @BeforeEach
    void awaitTheKey() {
        await().until(() -> send("[]").statusCode() == 200);
    }

    @Test
    void aSignedReportEndsTheKeyAndSaysWhereItWasFound() {
        String body = """
                [ {"token": "not_ours", "type": "other", "url": "", "source": "commit"},
                  {"source": "content", "token": "%s", "type": "api_key", "url": "%s", "later": "é"} ]
                """.formatted(app.key(), PLACE + app.key() + ".txt");

        Response answer = send(body);

        expect(200, answer);
        assertThat(answer.asString()).isEqualTo(send("[]").asString());
        Keys.refusedEverywhere(app.key(), "key_revoked");
        assertThat(expect(200, Api.asOperator().get("/api/v1/apps/{id}/audit", app.id()))
                        .<String, Object>getMap("entries.find { it.action == 'token.leaked' }"))
                .containsEntry("actor", "github")
                .containsEntry("reason", "GitHub found the key at " + PLACE + "osc_....txt");
        assertThat(github.server.requests()).allMatch(fetch -> fetch.header("User-Agent") != null);
    }

    @Test
    void whatGitHubDidNotSignChangesNothing() {
        String body = batchOf(Stream.of(app.key()));

        assertThat(List.of(
                        Api.anonymous().body(body),
                        GitHub.claiming(github.keyId, github.sign("[]"), body),
                        GitHub.claiming(github.keyId, github.sign(body), body + " "),
                        GitHub.claiming(github.keyId, "not base64", body),
                        GitHub.claiming(github.keyId, "AAAA", body),
                        GitHub.claiming(github.keyId, "MAYCAQACAQA=", body),
                        GitHub.claiming("odd", github.sign(body), body)))
                .allSatisfy(request -> refused(401, "invalid_signature", request.post(GITHUB_ROUTE)));

        Keys.worksEverywhere(app.key());
    }

    @Test
    void aSignedBodyOfAnotherShapeIsRefused() {
        assertThat(List.of("", "null", "{}", "[null]", "[{}]", "[{\"token\": {}}]", "[" + app.key() + "]"))
                .allSatisfy(body -> assertThat(expect(400, send(body)).getString("error"))
                        .contains("body")
                        .doesNotContain("osc_"));
    }

    @Test
    void aBadEntryIsNamedAndKeepsNoOtherKeyAlive() {
        String batch = """
[{"token": "junk"}, {"token": null}, {"token": "%s", "url": "https://example.com/\\u0000", "source": 7}]
""".formatted(app.key());

        assertThat(expect(400, send(batch)).getString("error")).contains("body[1].token");

        Keys.refusedEverywhere(app.key(), "key_revoked");
    }

    @Test
    void aLargeBatchIsTakenWholeUpToTheLimitOfABody() {
        String last = Keys.add(app, Map.of()).key();
        Stream<String> between = Stream.generate(Leaks::unknownKey).limit(1_000);

        expect(
                200,
                send(batchOf(Stream.of(Stream.of(app.key(), app.key()), between, Stream.of(last))
                        .flatMap(keys -> keys))));

        Keys.refusedEverywhere(app.key(), "key_revoked");
        Keys.refusedEverywhere(last, "key_revoked");
        refused(
                413,
                "too_large",
                send(batchOf(Stream.generate(Leaks::unknownKey).limit(10_000))));
    }

    @Test
    void everyKeyOfABatchEndsAlthoughNoneCanBeEnforcedYet() {
        String last = Keys.add(app, Map.of()).key();
        Stream<String> between = Stream.generate(Leaks::unknownKey).limit(50);
        String body = batchOf(
                Stream.of(Stream.of(app.key()), between, Stream.of(last)).flatMap(keys -> keys));

        try (var outage = Stack.shared().demote("redis")) {
            refused(503, "not_yet_enforced", send(body));
        }

        assertThat(Keys.listOf(app).getList("keys.status")).containsExactly("revoked", "revoked");
    }

    @Test
    void aKnownKeyCostsNoFetchAndUnknownOnesOneASecondEvenInAnOutage() {
        int fetched = github.server.requests().size();
        IntStream.range(0, 5).forEach(again -> expect(200, send("[]")));
        assertThat(github.server.requests()).hasSize(fetched);

        github.server.replying(Reply.status(500));
        Instant start = Instant.now();
        await().until(() -> underAnUnknownKey().statusCode() == 503);
        IntStream.range(0, 20).forEach(again -> refused(503, "unavailable", underAnUnknownKey()));

        assertThat(github.server.requests().size() - fetched)
                .isBetween(1, 1 + (int) Duration.between(start, Instant.now()).toSeconds());
        expect(200, send("[]"));
    }

    @Test
    void aKeyThatHasLeftTheListIsNoLongerBelieved() {
        var successor = new GitHub(github.server);

        await().until(() -> successor.signed("[]").post(GITHUB_ROUTE).statusCode() == 200);

        refused(401, "invalid_signature", send("[]"));
    }

    private Response underAnUnknownKey() {
        return GitHub.claiming("unknown", github.sign("[]"), "[]").post(GITHUB_ROUTE);
    }

    private Response send(String body) {
        return github.signed(body).post(GITHUB_ROUTE);
    }

    private static String batchOf(Stream<String> keys) {
        return new JsonArray(keys.map(key -> JsonObject.of("token", key, "type", "api_key", "url", PLACE))
                        .toList())
                .encode();
    }
}

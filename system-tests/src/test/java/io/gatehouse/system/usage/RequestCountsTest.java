package io.gatehouse.system.usage;

import static io.gatehouse.system.keys.Keys.add;
import static io.gatehouse.system.keys.Keys.jwtOf;
import static io.gatehouse.system.keys.Keys.limit;
import static io.gatehouse.system.keys.Keys.listOf;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.keys.Keys.verifyAt;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static io.gatehouse.system.usage.Counts.awaitTotal;
import static io.gatehouse.system.usage.Counts.statsOf;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys.Named;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestCountsTest {

    private final App app = registerApp();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @Test
    void eachOutcomeIsCountedUnderItsKey() {
        Named reader = add(app, Map.of("name", "Reader", "scopes", List.of("openid")));
        expect(200, verify(app.key()));
        expect(404, withKey(app.key()).get("/api/v1/webhooks/{id}", UUID.randomUUID()));
        expect(503, withKey(app.key()).get("/api/v1/gone"));
        expect(403, withKey(reader.key()).get("/api/v1/webhooks"));
        expect(200, asOperator().delete("/api/v1/apps/{id}/keys/{key}", app.id(), reader.id()));
        expect(401, verify(reader.key()));
        limit(app, 1, 60_000);
        int admitted = 0;
        while (verify(app.key()).statusCode() == 200) {
            admitted++;
        }

        JsonPath stats = awaitTotal(app, new Counts(1 + admitted, 2, 1, 1, 1));

        assertThat(stats.getList("keys.keyId")).hasSize(2).endsWith(reader.id());
        assertThat(stats.getString("keys[1].name")).isEqualTo("Reader");
        assertThat(Counts.at("keys[1].counts", stats)).isEqualTo(new Counts(0, 2, 0, 0, 0));
        assertThat(Counts.at("total", statsOf(app, "keyId=" + reader.id()))).isEqualTo(new Counts(0, 2, 0, 0, 0));
    }

    @Test
    void theCountsOfAllGatewaysAddUpExactly() {
        AtOnce.call(
                4,
                thread -> IntStream.range(0, 50)
                        .map(call -> verifyAt(call, app.key()).statusCode())
                        .sum());

        JsonPath stats = awaitTotal(app, Counts.succeeded(200));

        assertThat(stats.getInt("hours.counts.succeeded.sum()")).isEqualTo(200);
        assertThat(stats.getList("hours")).hasSize(24);
        assertThat(Instant.parse(stats.getString("hours[-1].start")))
                .isBetween(Instant.now().minusSeconds(3_660), Instant.now());
    }

    @Test
    void aJwtAndForwardAuthCountUnderTheKeyAndADeadKeyOnAnOpenRouteDoesNot() {
        Named dead = add(app, Map.of());
        expect(200, asOperator().delete("/api/v1/apps/{id}/keys/{key}", app.id(), dead.id()));
        expect(200, withKey(dead.key()).get("/protocol/apps/{id}", app.id()));

        RequestSpecification proxy = bearing(jwtOf(app)).baseUri(Stack.shared().internalUrl());
        expect(200, proxy.get("/internal/check"));
        refused(403, "missing_scopes", proxy.get("/internal/check?scope=events.publish"));

        assertThat(awaitTotal(app, new Counts(2, 1, 0, 0, 0)).getList("keys.keyId"))
                .containsExactly(listOf(app).getString("keys.find { it.primary }.keyId"));
    }

    @Test
    void aStreamCountsOnceHoweverOftenItsKeyIsCheckedAgain() throws IOException, InterruptedException {
        Named key = add(app, Map.of());
        Reply endless = exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().flush();
            Reply.never().send(exchange);
        };
        try (Receiver upstream = new Receiver(Stack.shared().port(70)).replying(endless)) {
            HttpResponse<InputStream> stream = http.send(toUpstream(key.key()), BodyHandlers.ofInputStream());
            assertThat(stream.statusCode()).isEqualTo(200);
            assertThat(upstream.requests()).hasSize(1);

            expect(200, asOperator().delete("/api/v1/apps/{id}/keys/{key}", app.id(), key.id()));

            awaitTotal(app, Counts.succeeded(1));
        }
    }

    @Test
    void aRequestThatItsCallerGivesUpHasFailed() {
        try (Receiver upstream = new Receiver(Stack.shared().port(70)).replying(Reply.never())) {
            var answer = http.sendAsync(toUpstream(app.key()), BodyHandlers.discarding());
            upstream.awaitFirst();

            answer.cancel(true);

            awaitTotal(app, new Counts(0, 0, 0, 0, 1));
        }
    }

    @Test
    void aPeriodReachesBackAndOlderCountsAreDeleted() {
        UUID deletedKey = UUID.randomUUID();
        for (int daysAgo : List.of(3, 20, 32)) {
            store(deletedKey, Instant.now().truncatedTo(HOURS).minus(24L * daysAgo, HOURS), daysAgo);
        }

        assertThat(statsOf(app, "period=day").getInt("total.succeeded")).isZero();
        assertThat(statsOf(app, "period=week").getInt("total.succeeded")).isEqualTo(3);
        JsonPath month = statsOf(app, "period=month&keyId=" + deletedKey);
        assertThat(month.getList("hours")).hasSize(720);
        assertThat(month.getList("hours.counts.succeeded.findAll { it > 0 }")).containsExactly(20, 3);
        await().until(() -> Database.value("SELECT max(count) FROM token.request_counts WHERE app_id = ?", app.id())
                .equals(20L));
    }

    @Test
    void onlyTheBusiestKeysAreListedAndAllAreInTheTotal() {
        Database.sql("""
                INSERT INTO token.request_counts
                SELECT ?, date_trunc('hour', now(), 'UTC'), gen_random_uuid(), 'failed', count FROM generate_series(1, 101) count""", app.id());

        JsonPath stats = statsOf(app);

        assertThat(stats.getList("keys.counts.failed"))
                .hasSize(100)
                .startsWith(101)
                .endsWith(2);
        assertThat(stats.getBoolean("truncated")).isTrue();
        assertThat(stats.getInt("total.failed")).isEqualTo(101 * 102 / 2);
    }

    @Test
    void anAppSeesItsOwnCountsWithoutTheNamesOfItsKeys() {
        String path = "/api/v1/apps/" + app.id() + "/requests";
        App other = registerApp();

        await().untilAsserted(() -> assertThat(
                        expect(200, withKey(app.key()).get(path)).getMap("keys[0]"))
                .containsOnlyKeys("keyId", "counts"));
        refused(404, "app_not_found", withKey(other.key()).get(path));
        refused(
                404,
                "key_not_found",
                asOperator().get(path + "?keyId=" + listOf(other).getString("keys[0].keyId")));
        assertThat(refused(400, "invalid_request", asOperator().get(path + "?keyId=primary")))
                .startsWith("keyId must");
        assertThat(refused(400, "invalid_request", asOperator().get(path + "?period=year")))
                .startsWith("period must");
    }

    private void store(UUID key, Instant hour, long succeeded) {
        Database.sql(
                "INSERT INTO token.request_counts VALUES (?, ?::timestamptz, ?, 'succeeded', ?)",
                app.id(),
                hour.toString(),
                key,
                succeeded);
    }

    private static HttpRequest toUpstream(String key) {
        return HttpRequest.newBuilder(URI.create(Stack.shared().url() + "/api/v1/stats"))
                .header("X-Api-Key", key)
                .build();
    }

    private static RequestSpecification bearing(String token) {
        return anonymous().header("Authorization", "Bearer " + token);
    }
}

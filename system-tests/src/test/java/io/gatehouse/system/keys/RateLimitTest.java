package io.gatehouse.system.keys;

import static io.gatehouse.system.keys.Keys.add;
import static io.gatehouse.system.keys.Keys.limit;
import static io.gatehouse.system.keys.Keys.refusedEverywhere;
import static io.gatehouse.system.keys.Keys.rotate;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.keys.Keys.verifyAt;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class RateLimitTest {

    private static final long HOUR = 3_600_000;

    private final App app = registerApp();

    @Test
    @Tag("promise")
    void threeHundredParallelCallsOverTwoGatewaysAdmitExactlyTheLimit() {
        limit(app, 100, HOUR);
        List<String> gateways = Stack.shared().gatewayUrls();
        HttpClient http =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

        List<CompletableFuture<HttpResponse<Void>>> calls = IntStream.range(0, 300)
                .mapToObj(number -> HttpRequest.newBuilder(URI.create(gateways.get(number % 2) + "/api/v1/apps/verify"))
                        .header("X-Api-Key", app.key())
                        .POST(HttpRequest.BodyPublishers.noBody())
                        .build())
                .map(request -> http.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
                .toList();

        assertThat(calls.stream()
                        .collect(Collectors.groupingBy(call -> call.join().statusCode(), Collectors.counting())))
                .isEqualTo(Map.of(200, 100L, 429, 200L));
    }

    @Test
    void aCheckPastTheLimitIsCountedAsSuch() {
        String limited = "gatehouse_key_checks_total{outcome=\"rate_limited\"";
        limit(app, 1, HOUR);
        double before = Metrics.of(Stack.shared(), "GATEWAY").sum(limited);

        verify(app.key()).then().statusCode(200);
        refused(429, "rate_limited", verify(app.key()));

        assertThat(Metrics.of(Stack.shared(), "GATEWAY").sum(limited)).isEqualTo(before + 1);
    }

    @Test
    void theLimitIsSharedByAnAppsKeysAndToldInHeaders() {
        String second = add(app, Map.of()).key();
        limit(app, 2, HOUR);

        Response first = verify(app.key());
        assertThat(first.header("RateLimit-Limit")).isEqualTo("2");
        assertThat(first.header("RateLimit-Remaining")).isEqualTo("1");
        assertThat(Integer.parseInt(first.header("RateLimit-Reset"))).isBetween(1, 3600);
        assertThat(verify(second).header("RateLimit-Remaining")).isEqualTo("0");

        Response over = verify(app.key());
        refused(429, "rate_limited", over);
        assertThat(Integer.parseInt(over.header("Retry-After"))).isBetween(1, 3600);
    }

    @Test
    void aNewLimitTakesEffectAtOnce() {
        spend();

        limit(app, 5, HOUR);

        assertThat(verifyAt(1, app.key()).header("RateLimit-Remaining")).isEqualTo("4");
        assertThat(asOperator().get("/api/v1/apps/{id}/rate-limit", app.id()).<Integer>path("maxRequests"))
                .isEqualTo(5);
    }

    @Test
    void aLongWindowEndsWithItsLimit() {
        limit(app, 5, 60_000);
        verify(app.key());
        limit(app, 5_000, 24 * HOUR);
        verify(app.key());

        limit(app, 5, 60_000);

        assertThat(Integer.parseInt(verify(app.key()).header("RateLimit-Reset")))
                .isBetween(1, 60);
    }

    @Test
    void theWindowOpensAgain() {
        limit(app, 1, 1_500);

        await().until(() -> verify(app.key()).statusCode() == 429);
        await().untilAsserted(() -> expect(200, verify(app.key())));
    }

    @Test
    void anAppOverItsLimitCanStillRevoke() {
        spend();

        expect(200, withKey(app.key()).post("/api/v1/apps/{id}/revoke", app.id()));
    }

    @Test
    void aDeadKeyCannotUseUpItsAppsAllowance() {
        String successor = expect(200, rotate(app, app.key(), Map.of())).getString("apiKey");
        limit(app, 1, HOUR);

        refusedEverywhere(app.key(), "key_rotated");

        expect(200, verify(successor));
    }

    private void spend() {
        limit(app, 1, HOUR);
        expect(200, verify(app.key()));
        refused(429, "rate_limited", verify(app.key()));
    }
}

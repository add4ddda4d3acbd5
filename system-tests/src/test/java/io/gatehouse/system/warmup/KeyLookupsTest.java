package io.gatehouse.system.warmup;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A gateway that has just started knows no key, and asks token-service about many at once. */
class KeyLookupsTest {
    private final Stack stack = Stack.shared();
    private final List<App> apps = Stream.generate(Api::registerApp).limit(12).toList();

    @Test
    void eachCallerGetsTheAnswerForItsOwnKey() {
        expect(
                200,
                Api.asOperator().post("/api/v1/apps/{id}/revoke", apps.get(0).id()));

        assertEachIsAnswered(stack.url(), List.of(0));
    }

    /** The stand-in passes on all but the route that such a release lacks. */
    @Test
    void andSoItDoesFromATokenServiceOfAnEarlierRelease() {
        String real = stack.urls("GATEHOUSE_TOKEN_URLS").get(0);
        try (var earlier = new Receiver()
                        .replying(request -> request.uri().getPath().endsWith("/key-lookups/batch")
                                ? passOn(request, real + "/internal/absent")
                                : passOn(request, real + request.uri()));
                ExtraService gateway = stack.start(
                        "auth-gateway", Map.of("GATEHOUSE_TOKEN_URLS", "http://127.0.0.1:" + earlier.port()))) {
            assertEachIsAnswered(gateway.url(), List.of());

            assertThat(earlier.requests())
                    .anyMatch(request -> request.uri().getPath().equals("/internal/key-lookups"));
        }
    }

    @Test
    void andFromOneThatCannotCacheItsDecisions() {
        try (ExtraService tokens = ExtraService.launch(
                        stack,
                        "token-service",
                        Map.of(
                                "GATEHOUSE_REDIS_URL",
                                "redis://127.0.0.1:" + stack.port(71),
                                "MP_MESSAGING_INCOMING_APPS_GROUP_ID",
                                "idle-" + UUID.randomUUID(),
                                "MP_MESSAGING_INCOMING_APPS_TOPIC",
                                "idle-" + UUID.randomUUID()));
                ExtraService gateway = stack.start(
                        "auth-gateway",
                        Map.of("GATEHOUSE_TOKEN_URLS", tokens.url(), "GATEHOUSE_WARM_UP_LIMIT", "1h"))) {
            assertEachIsAnswered(gateway.url(), List.of());
        }
    }

    /** Every other caller has a key that nobody was given. */
    private void assertEachIsAnswered(String gateway, List<Integer> revoked) {
        List<Response> answers = AtOnce.call(
                2 * apps.size(),
                number -> Api.withKey(
                                number % 2 == 0
                                        ? apps.get(number / 2).key()
                                        : "osc_" + (UUID.randomUUID().toString() + UUID.randomUUID()).replace("-", ""))
                        .baseUri(gateway)
                        .post("/api/v1/apps/verify"));

        for (int app = 0; app < apps.size(); app++) {
            if (revoked.contains(app)) {
                expect(401, answers.get(2 * app));
            } else {
                assertThat(expect(200, answers.get(2 * app)).getString("app.appId"))
                        .isEqualTo(apps.get(app).id());
            }
            expect(401, answers.get(2 * app + 1));
        }
    }

    private static Reply passOn(Receiver.Request request, String url) {
        return exchange -> {
            var call = HttpRequest.newBuilder(URI.create(url))
                    .method(request.method(), HttpRequest.BodyPublishers.ofByteArray(request.body()));
            Stream.of("Authorization", "Content-Type")
                    .filter(request.headers()::containsKey)
                    .forEach(name -> call.header(name, request.header(name)));
            HttpResponse<String> answer = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .build()
                    .send(call.build(), HttpResponse.BodyHandlers.ofString());
            (answer.body().isEmpty() ? Reply.status(answer.statusCode()) : Reply.of(answer.statusCode(), answer.body()))
                    .withHeader("Content-Type", "application/json")
                    .send(exchange);
        };
    }
}

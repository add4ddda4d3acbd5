package io.gatehouse.system.usage;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static io.gatehouse.system.usage.Counts.awaitTotal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A gateway of the test's own reaches token-service by way of a server that spoils its first reports. */
class RequestReportsTest {
    private static final String REPORTS = "/internal/request-reports";

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final App app = registerApp();
    private final AtomicInteger reports = new AtomicInteger();

    @Test
    void aRequestCountsOnceThroughAnOlderReleaseALostAnswerAndAStop() {
        try (Receiver between = new Receiver().replying(this::spoilingTheFirstReports)) {
            try (ExtraService gateway = Stack.shared()
                    .start(
                            "auth-gateway",
                            Map.of(
                                    "GATEHOUSE_TOKEN_URLS",
                                    "http://127.0.0.1:" + between.port(),
                                    "GATEHOUSE_SHUTDOWN_DELAY",
                                    "0s"))) {
                verifyAt(gateway);
                await().until(() -> bodiesOfReports(between).size() == 3);
                assertThat(bodiesOfReports(between))
                        .containsOnly(bodiesOfReports(between).get(0));

                // The next report is not due for five seconds, so only the stop can send this one.
                verifyAt(gateway);
                verifyAt(gateway);
            }

            awaitTotal(app, Counts.succeeded(3));
        }
    }

    private void verifyAt(ExtraService gateway) {
        expect(200, withKey(app.key()).baseUri(gateway.url()).post("/api/v1/apps/verify"));
    }

    private Reply spoilingTheFirstReports(Receiver.Request request) {
        int report = request.uri().getPath().equals(REPORTS) ? reports.incrementAndGet() : 0;
        if (report == 1) {
            return Reply.status(404);
        }
        return exchange -> {
            Reply answer = askTokenService(request);
            (report == 2 ? Reply.hangUp() : answer).send(exchange);
        };
    }

    private Reply askTokenService(Receiver.Request request) throws IOException, InterruptedException {
        HttpRequest.Builder call = HttpRequest.newBuilder(
                        URI.create(Stack.shared().urls("GATEHOUSE_TOKEN_URLS").get(0) + request.uri()))
                .method(request.method(), HttpRequest.BodyPublishers.ofByteArray(request.body()));
        for (String name : List.of("Authorization", "Content-Type")) {
            request.headers().getOrDefault(name, List.of()).forEach(value -> call.header(name, value));
        }
        HttpResponse<String> answer = http.send(call.build(), HttpResponse.BodyHandlers.ofString());
        return answer.body().isEmpty()
                ? Reply.status(answer.statusCode())
                : Reply.of(answer.statusCode(), answer.body()).withHeader("Content-Type", "application/json");
    }

    private static List<String> bodiesOfReports(Receiver between) {
        return between.requests().stream()
                .filter(request -> request.uri().getPath().equals(REPORTS))
                .map(Receiver.Request::text)
                .toList();
    }
}

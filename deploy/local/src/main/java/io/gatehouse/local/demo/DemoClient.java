package io.gatehouse.local.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The public API, as a partner or an operator calls it. */
final class DemoClient {

    record Credential(String header, String value) {

        static Credential operator(String key) {
            return new Credential("X-Operator-Key", key);
        }

        static Credential app(String key) {
            return new Credential("X-Api-Key", key);
        }
    }

    record Answer(int status, JsonNode json) {}

    private static final int ATTEMPTS = 5;

    private final ObjectMapper json = new ObjectMapper();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String url;
    private final Duration pause;

    DemoClient(String url, Duration pause) {
        this.url = url;
        this.pause = pause;
    }

    /** A service that has just started on a busy machine can be too slow for its first call, so a 503 is repeated. */
    Answer post(Credential credential, String path, Supplier<Map<String, ?>> body, Consumer<Answer> onEach)
            throws IOException, InterruptedException {
        String idempotencyKey = UUID.randomUUID().toString();
        for (int attempt = 1; ; attempt++) {
            Answer answer = send(credential, path, body.get(), idempotencyKey);
            onEach.accept(answer);
            if (answer.status() != 503 || attempt == ATTEMPTS) {
                return answer;
            }
            Thread.sleep(pause.toMillis());
        }
    }

    private Answer send(Credential credential, String path, Map<String, ?> body, String idempotencyKey)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + path))
                .header(credential.header(), credential.value())
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", idempotencyKey)
                .timeout(Duration.ofSeconds(30))
                .POST(HttpRequest.BodyPublishers.ofString(json.writeValueAsString(body)))
                .build();
        HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
        return new Answer(response.statusCode(), json.readTree(response.body()));
    }
}

package io.gatehouse.cli.platform;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;

/** JSON calls to the public API. Any answer but a success becomes a {@link CommandFailure}. */
public final class Platform {

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration DEADLINE = Duration.ofMinutes(2);
    private static final int LARGEST_PAGE = 100;
    private static final int MOST_REPEATS = 5;
    private static final Duration BETWEEN_REPEATS = Duration.ofSeconds(1);

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(10))
            .build();
    private final URI origin;
    private final Map<String, String> credential;

    private Platform(URI origin, Map<String, String> credential) {
        this.origin = origin;
        this.credential = credential;
    }

    static Platform asOperator(URI origin, String key) {
        return new Platform(origin, Map.of("X-Operator-Key", key));
    }

    static Platform asApp(URI origin, String key) {
        return new Platform(origin, Map.of("X-Api-Key", key));
    }

    static Platform asGuest(URI origin) {
        return new Platform(origin, Map.of());
    }

    public JsonNode get(ApiPath target) {
        return call("GET", target, HttpRequest.BodyPublishers.noBody());
    }

    public JsonNode send(String method, ApiPath target, Body body) {
        return call(method, target, HttpRequest.BodyPublishers.ofString(body.toString()));
    }

    /** Follows the cursors until it has {@code limit} rows, or all. The answer has a cursor if more remain. */
    public JsonNode list(ApiPath target, String field, int limit) {
        ObjectNode all = JsonNodeFactory.instance.objectNode();
        ArrayNode rows = all.putArray(field);
        String cursor = null;
        do {
            JsonNode page = get(target.with("limit", Math.min(LARGEST_PAGE, limit - rows.size()))
                    .with("cursor", cursor));
            page.path(field).forEach(rows::add);
            cursor = page.path("cursor").textValue();
        } while (cursor != null && rows.size() < limit);
        return cursor == null ? all : all.put("cursor", cursor);
    }

    private JsonNode call(String method, ApiPath target, HttpRequest.BodyPublisher body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(origin + target.value()))
                .method(method, body)
                .header("Content-Type", "application/json")
                .timeout(DEADLINE);
        credential.forEach(request::header);
        if (!method.equals("GET")) {
            request.header("Idempotency-Key", UUID.randomUUID().toString());
        }
        try {
            return read(exchange(request.build()));
        } catch (ConnectException away) {
            throw CommandFailure.unavailable("Could not connect to " + origin + ". Is the platform running?");
        } catch (IOException broken) {
            throw CommandFailure.unavailable("No answer came from " + origin + ": " + broken.getMessage());
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw CommandFailure.unavailable("Stopped while waiting for " + origin + ".");
        }
    }

    /** Repeats a request whose answer was lost. Its Idempotency-Key keeps a write from being made twice. */
    private HttpResponse<String> exchange(HttpRequest request) throws IOException, InterruptedException {
        for (int repeats = 0; ; repeats++) {
            try {
                HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
                if (repeats == MOST_REPEATS || !isStillRunning(response)) {
                    return response;
                }
            } catch (IOException lost) {
                boolean neverSent = repeats == 0 && lost instanceof ConnectException;
                if (repeats == MOST_REPEATS || neverSent || lost instanceof HttpTimeoutException) {
                    throw lost;
                }
            }
            Thread.sleep(BETWEEN_REPEATS.toMillis());
        }
    }

    private static boolean isStillRunning(HttpResponse<String> response) {
        return response.statusCode() == 409
                && parse(response.body()).path("code").asText().equals("request_in_progress");
    }

    private JsonNode read(HttpResponse<String> response) {
        int status = response.statusCode();
        JsonNode answer = parse(response.body());
        if (status / 100 == 2 && answer.isObject()) {
            return answer;
        }
        if (!answer.has("code")) {
            throw CommandFailure.unavailable(
                    "%s answered %d, and not as Gatehouse does. Is it the right address?".formatted(origin, status));
        }
        String wait = response.headers()
                .firstValue("Retry-After")
                .map(", retry after %s s"::formatted)
                .orElse("");
        throw CommandFailure.ofStatus(
                status,
                "%s (%s%s, trace %s)"
                        .formatted(
                                answer.path("error").asText(),
                                answer.path("code").asText(),
                                wait,
                                answer.path("traceId").asText()));
    }

    private static JsonNode parse(String body) {
        try {
            return JSON.readTree(body);
        } catch (JsonProcessingException notJson) {
            return MissingNode.getInstance();
        }
    }
}

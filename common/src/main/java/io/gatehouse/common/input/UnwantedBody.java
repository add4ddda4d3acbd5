package io.gatehouse.common.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The body of a request to an operation that takes none. Its fields are reported as ignored. */
public final class UnwantedBody {

    private static final JsonFactory JSON = new JsonFactory();
    private static final Duration DEADLINE = Duration.ofSeconds(30);

    private static final int MAX_BYTES = 1 << 20;

    private UnwantedBody() {}

    public static boolean isIn(HttpServerRequest request) {
        String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        long bytes = length == null ? 0 : Long.parseLong(length);
        return bytes > "{}".length() && bytes <= MAX_BYTES && !request.isEnded();
    }

    public static Uni<Void> report(HttpServerRequest request) {
        Uni<Buffer> body = UniHelper.toUni(request.body());
        request.resume();
        return body.onFailure()
                .transform(failure -> ApiException.badRequest("incomplete_body", "The body broke off."))
                .ifNoItem()
                .after(DEADLINE)
                .failWith(() -> ApiException.of(408, "request_timeout", "The request's body took too long to arrive."))
                .invoke(bytes -> report(bytes, FieldNames.of(request)))
                .replaceWithVoid();
    }

    private static void report(Buffer body, FieldNames names) {
        try (JsonParser parser = JSON.createParser(body.getBytes())) {
            boolean isObject = parser.nextToken() == JsonToken.START_OBJECT;
            while (isObject && parser.nextToken() == JsonToken.FIELD_NAME) {
                names.match(parser.currentName(), List.of());
                parser.nextToken();
                parser.skipChildren();
            }
        } catch (IOException notJson) {
            names.match("body", List.of());
        }
    }
}

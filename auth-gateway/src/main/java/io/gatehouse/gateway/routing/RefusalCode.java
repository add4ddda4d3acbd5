package io.gatehouse.gateway.routing;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerRequestInternal;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code code} in a guarded service's JSON error. The rest may be about a user, and is never kept. */
public final class RefusalCode {

    private static final JsonFactory JSON = new JsonFactory();
    private static final int MOST_BYTES_READ = 2_048;

    /** Too short for a key or a token that the service may have echoed. */
    private static final Pattern CODE = Pattern.compile("[A-Za-z][\\w.-]{0,47}");

    private RefusalCode() {}

    /** Is shown each piece of an answer before that is passed on, and reads only the first piece of a refusal. */
    public static void lookIn(Buffer piece, HttpServerRequest request) {
        if (request.response().getStatusCode() / 100 == 4 && request.response().bytesWritten() == 0) {
            in(piece).ifPresent(code -> contextOf(request).putLocal(RefusalCode.class, code));
        }
    }

    static @Nullable String of(HttpServerRequest request) {
        return contextOf(request).getLocal(RefusalCode.class);
    }

    static Optional<String> in(Buffer start) {
        try (JsonParser parser = JSON.createParser(start.getBytes(0, Math.min(start.length(), MOST_BYTES_READ)))) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                    if (parser.nextToken() == JsonToken.VALUE_STRING && name.equals("code")) {
                        return Optional.of(parser.getText()).filter(CODE.asMatchPredicate());
                    }
                    parser.skipChildren();
                }
            }
            return Optional.empty();
        } catch (IOException notJsonOrCutShort) {
            return Optional.empty();
        }
    }

    private static Context contextOf(HttpServerRequest request) {
        return ((HttpServerRequestInternal) request).context();
    }
}

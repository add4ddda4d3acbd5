package io.gatehouse.gateway.http;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.settings.Limits;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Reads request bodies, within the limits of size and time, and sends whole answers. */
@Singleton
public class Bodies {

    private static final Duration DEADLINE = Duration.ofSeconds(30);
    private static final long MOST_DISCARDED = 32L << 20;

    private final long limit;

    Bodies(Limits limits) {
        this.limit = limits.body().asLongValue();
    }

    /** A JSON object in UTF-8. */
    public Uni<Buffer> json(HttpServerRequest request) {
        return read(request).map(body -> JsonBodies.normalise(request.getHeader(HttpHeaders.CONTENT_TYPE), body));
    }

    public Uni<Buffer> read(HttpServerRequest request) {
        return Uni.createFrom()
                .deferred(() -> collect(request))
                .ifNoItem()
                .after(DEADLINE)
                .failWith(() -> ApiException.of(408, "request_timeout", "The request's body took too long to arrive."));
    }

    /** Refuses before any of the body is read, where the client has said how long it is. */
    public static void requireDeclaredWithin(HttpServerRequest request, long limit) {
        String declared = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (declared != null && Long.parseLong(declared) > limit) {
            throw ApiException.tooLarge("The body", limit);
        }
    }

    /** Reads on past a body that we do not want. Closing at once would keep the client from seeing our answer. */
    public static void discard(HttpServerRequest request) {
        if (!request.isEnded()) {
            request.handler(chunk -> {
                        if (request.bytesRead() > MOST_DISCARDED) {
                            request.connection().close();
                        }
                    })
                    .resume();
        }
    }

    /** Ends the answer. To a HEAD it gives only the body's length: over HTTP/2, Vert.x would send the body too. */
    public static void send(HttpServerRequest request, Buffer body) {
        if (request.method().equals(HttpMethod.HEAD)) {
            request.response()
                    .putHeader(HttpHeaders.CONTENT_LENGTH, Integer.toString(body.length()))
                    .end();
        } else {
            request.response().end(body);
        }
    }

    /** Shows each piece of the body to the reader, and keeps none. */
    public static Uni<Void> pass(HttpServerRequest request, long limit, Consumer<Buffer> reader) {
        return Uni.createFrom().emitter(emitter -> {
            if (request.isEnded()) {
                emitter.complete(null);
                return;
            }
            AtomicLong length = new AtomicLong();
            request.handler(chunk -> {
                        if (length.addAndGet(chunk.length()) > limit) {
                            emitter.fail(ApiException.tooLarge("The body", limit));
                        } else {
                            reader.accept(chunk);
                        }
                    })
                    .exceptionHandler(
                            failure -> emitter.fail(ApiException.badRequest("incomplete_body", "The body broke off.")))
                    .endHandler(end -> emitter.complete(null))
                    .resume();
        });
    }

    private Uni<Buffer> collect(HttpServerRequest request) {
        requireDeclaredWithin(request, limit);
        String encoding = request.getHeader(HttpHeaders.CONTENT_ENCODING);
        if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
            throw ApiException.of(415, "unsupported_encoding", "Send the body uncompressed.");
        }
        Buffer body = Buffer.buffer();
        return pass(request, limit, body::appendBuffer).replaceWith(body);
    }
}

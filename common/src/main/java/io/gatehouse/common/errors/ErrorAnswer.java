package io.gatehouse.common.errors;

import static java.util.Objects.requireNonNullElse;

import io.netty.handler.codec.http2.Http2Error;
import io.quarkus.logging.Log;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.json.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A failure as it goes on the wire, whether a REST resource or a plain Vert.x handler sends it. */
public record ErrorAnswer(int status, Map<String, String> headers, Object body) {
    private static final String USER_INFO = "/oauth/userinfo";

    public static ErrorAnswer to(HttpServerRequest request, Throwable failure) {
        ApiException refusal = Failures.explain(failure);
        String traceId = TraceIds.of(request);
        if (refusal.status() == 500) {
            Log.errorf(failure, "Request failed, traceId=%s", traceId);
        } else if (refusal.status() == 503 && !(failure instanceof ApiException)) {
            Log.warnf("%s traceId=%s cause=%s", refusal.sentence(), traceId, failure);
        }
        String path = requireNonNullElse(request.path(), "/");
        // RFC 6749, section 5.2, has no 403.
        int status = refusal.status() == 403
                        && List.of("/oauth/token", "/oauth/revoke").contains(path)
                ? 400
                : refusal.status();
        return new ErrorAnswer(status, headers(refusal, request, path), body(refusal, path, traceId));
    }

    public void send(HttpServerRequest request) {
        HttpServerResponse response = request.response();
        if (response.ended() || response.closed()) {
            return;
        }
        if (response.headWritten()) {
            breakOff(request);
            return;
        }
        headers.forEach(response::putHeader);
        // Over HTTP/2, Vert.x would send a body even to a HEAD.
        response.setStatusCode(status)
                .end(request.method().equals(HttpMethod.HEAD) ? Buffer.buffer() : Json.encodeToBuffer(body));
    }

    /** Too late for a status, this is the only way left to say that an answer is incomplete. */
    public static void breakOff(HttpServerRequest request) {
        if (request.version() == HttpVersion.HTTP_2) {
            request.response().reset(Http2Error.INTERNAL_ERROR.code());
        } else {
            // After the response's own reset(), nobody would be told that the request is over.
            request.connection().close();
        }
    }

    private static Map<String, String> headers(ApiException refusal, HttpServerRequest request, String path) {
        Map<String, String> headers = new HashMap<>();
        headers.put("Content-Type", "application/json");
        refusal.retryAfter()
                .ifPresent(wait -> headers.put(
                        "Retry-After",
                        Long.toString(Math.max(1, wait.plusMillis(999).toSeconds()))));
        Challenges.to(refusal, request.getHeader("Authorization"), isOAuth(path) && !path.equals(USER_INFO))
                .ifPresent(challenge -> headers.put("WWW-Authenticate", challenge));
        return headers;
    }

    private static Object body(ApiException refusal, String path, String traceId) {
        if (isOAuth(path)) {
            return path.equals(USER_INFO) ? OAuthErrorBody.ofResource(refusal) : OAuthErrorBody.of(refusal);
        }
        return new ErrorBody(
                path.startsWith("/protocol/") ? Boolean.FALSE : null,
                refusal.sentence(),
                refusal.code(),
                refusal.details().isEmpty() ? null : refusal.details(),
                traceId);
    }

    /** Two paths share the prefix, but answer a user's browser and not a client. */
    private static boolean isOAuth(String path) {
        return path.startsWith("/oauth/") && !path.equals("/oauth/callback") && !path.equals("/oauth/authorize");
    }
}

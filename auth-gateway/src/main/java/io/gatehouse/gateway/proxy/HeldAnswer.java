package io.gatehouse.gateway.proxy;

import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.idempotency.Fingerprint;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientResponse;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An upstream's answer that is collected, to be stored, before any of it is passed on. */
final class HeldAnswer {

    static final int MOST_BYTES = 4 << 20;

    private final Fingerprint request;
    private final Buffer body = Buffer.buffer();
    private ServiceHttp.@Nullable Answer whole;

    HeldAnswer(Fingerprint request) {
        this.request = request;
    }

    /** Of the request that this answers. */
    Fingerprint request() {
        return request;
    }

    /** False if the answer is too large to hold. */
    boolean add(Buffer chunk) {
        return body.appendBuffer(chunk).length() <= MOST_BYTES;
    }

    void end(HttpClientResponse head) {
        whole = new ServiceHttp.Answer(head.statusCode(), head.headers(), body);
    }

    /** A relay ends without one only if its caller left before the request had. */
    ServiceHttp.Answer whole() {
        return Optional.ofNullable(whole)
                .orElseThrow(() -> ApiException.badRequest("incomplete_body", "The body broke off."));
    }
}

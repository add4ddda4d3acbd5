package io.gatehouse.webhook.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.outbound.OutboundAnswer;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a receiver made of a request, in a form that can always be stored. It has an error kind unless it was a 2xx. */
record ReceiverResponse(
        @Nullable Integer statusCode,
        @Nullable String errorKind,
        @Nullable String errorMessage,
        @Nullable String text,
        Duration retryAfter) {

    private static final int KEPT_BYTES = 1_024;

    static ReceiverResponse of(OutboundAnswer answer, Instant now) {
        int status = answer.status();
        Buffer body = answer.body();
        // Decoding replaces what is not UTF-8. PostgreSQL would still refuse a NUL.
        String text = new String(body.getBytes(0, Math.min(body.length(), KEPT_BYTES)), UTF_8).replace('\0', '\uFFFD');
        if (status / 100 == 2) {
            return new ReceiverResponse(status, null, null, text, Duration.ZERO);
        }
        Duration retryAfter = RetrySchedule.retryAfter(answer.headers().get("Retry-After"), now);
        return status / 100 == 3
                ? new ReceiverResponse(
                        status,
                        "redirect",
                        "The receiver redirected, and redirects are not followed.",
                        text,
                        retryAfter)
                : new ReceiverResponse(
                        status, "http_status", "The receiver answered " + status + ".", text, retryAfter);
    }

    static ReceiverResponse none(String errorKind, String errorMessage) {
        return new ReceiverResponse(null, errorKind, errorMessage, null, Duration.ZERO);
    }
}

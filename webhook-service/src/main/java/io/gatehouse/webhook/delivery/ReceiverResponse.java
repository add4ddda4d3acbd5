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
    private static final int KEPT_OF_LOCATION = 500;

    static ReceiverResponse of(OutboundAnswer answer, Instant now) {
        int status = answer.status();
        Buffer body = answer.body();
        // Decoding replaces what is not UTF-8. PostgreSQL would still refuse a NUL.
        String text = new String(body.getBytes(0, Math.min(body.length(), KEPT_BYTES)), UTF_8).replace('\0', '\uFFFD');
        if (status / 100 == 2) {
            return new ReceiverResponse(status, null, null, text, Duration.ZERO);
        }
        Duration retryAfter = RetrySchedule.retryAfter(answer.headers().get("Retry-After"), now);
        if (status / 100 == 3) {
            return new ReceiverResponse(
                    status, "redirect", redirect(answer.headers().get("Location")), text, retryAfter);
        }
        String hold = isOverloaded(status) && !retryAfter.isZero()
                ? ", and asked to be left alone for " + retryAfter.toSeconds() + " s"
                : "";
        return new ReceiverResponse(
                status, "http_status", "The receiver answered " + status + hold + ".", text, retryAfter);
    }

    static ReceiverResponse none(String errorKind, String errorMessage) {
        return new ReceiverResponse(null, errorKind, errorMessage, null, Duration.ZERO);
    }

    /** For how long nothing at all should be sent. With any other status, {@code Retry-After} is about one delivery. */
    Duration hold() {
        return statusCode != null && isOverloaded(statusCode) ? retryAfter : Duration.ZERO;
    }

    private static boolean isOverloaded(int status) {
        return status == 429 || status == 503;
    }

    private static String redirect(@Nullable String location) {
        if (location == null || location.isBlank()) {
            return "The receiver answered with a status of 3xx, and named no Location.";
        }
        String shown =
                location.length() > KEPT_OF_LOCATION ? location.substring(0, KEPT_OF_LOCATION) + "..." : location;
        return "The receiver redirected to \"%s\". Redirects are not followed, so give the webhook the final URL."
                .formatted(shown.replaceAll("[^ -~]", "?"));
    }
}

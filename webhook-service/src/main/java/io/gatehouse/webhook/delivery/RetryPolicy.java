package io.gatehouse.webhook.delivery;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.errors.ApiException;
import jakarta.persistence.Embeddable;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A webhook's own retries: the wait starts at {@code backoffMs}, and doubles up to {@code maxBackoffMs}. */
@Embeddable
public record RetryPolicy(
        @Schema(description = "How many attempts to make, the first included: 1 to 50. Default: 8.")
        int maxAttempts,

        @Schema(
                description = "The first wait in milliseconds, which then doubles. No wait is under 100."
                        + " Default: 1,000.")
        long backoffMs,

        @Schema(
                description = "Where the doubling stops, in milliseconds."
                        + " Default: 60,000, or `backoffMs` if that is larger.")
        long maxBackoffMs) {

    public static final RetryPolicy DEFAULTS = new RetryPolicy(8, 1_000, 60_000);

    /** The largest whole number that a JavaScript client reads back unchanged. */
    private static final long MAX_MS = (1L << 53) - 1;

    @JsonCreator
    static RetryPolicy fromJson(
            @JsonProperty("maxAttempts") @Nullable Integer maxAttempts,
            @JsonProperty("backoffMs") @Nullable Long backoffMs,
            @JsonProperty("maxBackoffMs") @Nullable Long maxBackoffMs) {
        long first = requireNonNullElse(backoffMs, DEFAULTS.backoffMs);
        return new RetryPolicy(
                requireNonNullElse(maxAttempts, DEFAULTS.maxAttempts),
                first,
                requireNonNullElse(maxBackoffMs, Math.max(first, DEFAULTS.maxBackoffMs)));
    }

    public RetryPolicy requireValid() {
        requireBetween("maxAttempts", maxAttempts, 1, 50);
        requireBetween("backoffMs", backoffMs, 0, MAX_MS);
        requireBetween("maxBackoffMs", maxBackoffMs, 0, MAX_MS);
        return this;
    }

    private static void requireBetween(String field, long value, long least, long most) {
        if (value < least || value > most) {
            throw ApiException.invalid("retryPolicy." + field, "must be from " + least + " to " + most);
        }
    }
}

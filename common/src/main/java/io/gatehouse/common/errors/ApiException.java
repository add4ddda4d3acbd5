package io.gatehouse.common.errors;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A refusal that the caller may read: a status, a stable code, and a sentence that names the cause. */
public final class ApiException extends RuntimeException {

    private static final Duration BRIEFLY = Duration.ofSeconds(1);

    private final int status;
    private final String code;
    private final List<Detail> details;
    private final @Nullable Duration retryAfter;

    /** One field of the request, and what is wrong with it. */
    public record Detail(
            @Schema(description = "The field's name, with a dot for each level: `retryPolicy.maxAttempts`.")
            String field,

            @Schema(description = "What is wrong with it, such as `must be from 1 to 50`.")
            String message) {}

    private ApiException(int status, String code, String message, List<Detail> details, @Nullable Duration retryAfter) {
        // A refusal is an expected result, so it does not pay for a stack trace.
        super(message, null, false, false);
        this.status = status;
        this.code = code;
        this.details = details;
        this.retryAfter = retryAfter;
    }

    public static ApiException of(int status, String code, String message) {
        return new ApiException(status, code, message, List.of(), status == 503 ? BRIEFLY : null);
    }

    public static ApiException badRequest(String code, String message) {
        return of(400, code, message);
    }

    /** The message continues the field's name, as in {@code invalid("name", "must not be blank")}. */
    public static ApiException invalid(String field, String message) {
        return invalid(List.of(new Detail(field, message)));
    }

    public static ApiException invalid(List<Detail> details) {
        String sentence = details.stream()
                .map(detail -> detail.field() + " " + detail.message())
                .collect(Collectors.joining("; ", "", "."));
        return new ApiException(400, "invalid_request", sentence, details, null);
    }

    public static ApiException unauthorized(String code, String message) {
        return of(401, code, message);
    }

    public static ApiException forbidden(String code, String message) {
        return of(403, code, message);
    }

    public static ApiException notFound(String code, String message) {
        return of(404, code, message);
    }

    public static ApiException conflict(String code, String message) {
        return of(409, code, message);
    }

    public static ApiException tooLarge(String what, long limitInBytes) {
        return of(413, "too_large", "%s is larger than the limit of %d bytes.".formatted(what, limitInBytes));
    }

    public static ApiException tooManyRequests(String message, Duration retryAfter) {
        return new ApiException(429, "rate_limited", message, List.of(), retryAfter);
    }

    public static ApiException unavailable(String dependency) {
        return of(503, "unavailable", dependency + " is not available. Try again shortly.");
    }

    public static ApiException unavailable(String code, String message, Duration retryAfter) {
        return new ApiException(503, code, message, List.of(), retryAfter);
    }

    /** For a change that has committed, but that the gateways could not be told of. */
    public static ApiException notYetEnforced() {
        return of(
                503,
                "not_yet_enforced",
                "The change is saved, but not yet enforced everywhere. Repeat the call until it no longer answers 503.");
    }

    public int status() {
        return status;
    }

    public String code() {
        return code;
    }

    public String sentence() {
        return requireNonNull(getMessage());
    }

    public List<Detail> details() {
        return details;
    }

    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }
}

package io.gatehouse.common.keys;

/** How a request ended, by the status of its answer. */
public enum RequestOutcome {
    SUCCEEDED,
    DENIED,
    RATE_LIMITED,
    INVALID,
    FAILED;

    public static RequestOutcome of(int status) {
        return switch (status) {
            case 401, 403 -> DENIED;
            case 429 -> RATE_LIMITED;
            default -> status < 400 ? SUCCEEDED : status < 500 ? INVALID : FAILED;
        };
    }
}

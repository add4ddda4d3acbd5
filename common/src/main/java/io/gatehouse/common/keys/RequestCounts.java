package io.gatehouse.common.keys;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A number of requests for each {@link RequestOutcome}. */
public record RequestCounts(
        @Schema(description = "Answered with a status below 400.")
        long succeeded,

        @Schema(description = "Answered with 401 or 403.") long denied,
        @Schema(description = "Answered with 429.") long rateLimited,

        @Schema(description = "Answered with any other 4xx.")
        long invalid,

        @Schema(description = "Answered with a 5xx, or given up by the caller before an answer began.")
        long failed) {

    public static final RequestCounts NONE = new RequestCounts(0, 0, 0, 0, 0);

    public RequestCounts plus(RequestCounts more) {
        return new RequestCounts(
                succeeded + more.succeeded,
                denied + more.denied,
                rateLimited + more.rateLimited,
                invalid + more.invalid,
                failed + more.failed);
    }
}

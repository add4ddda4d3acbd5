package io.gatehouse.token.diagnostics;

import io.gatehouse.common.keys.RequestCounts;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An app's requests in one period. */
public record RequestStats(
        @Schema(description = "The whole period.") @NotNull RequestCounts total,

        @Schema(description = "Every hour of the period, oldest first. The last is still running.") @NotNull
        List<HourlyRequests> hours,

        @Schema(description = "The keys that made requests in the period, busiest first, and at most 100.") @NotNull
        List<KeyRequests> keys,

        @Schema(
                description =
                        "Whether more keys made requests than are listed. The total and the hours include them all.")
        boolean truncated) {

    static final int MOST_KEYS = 100;

    public record HourlyRequests(
            @Schema(description = "When the hour began.") @NotNull
            Instant start,

            @Schema(description = "The requests that ended in it.") @NotNull
            RequestCounts counts) {}

    public record KeyRequests(
            @Schema(description = "The key's id. Absent for the tokens of a public client, which has no key.") @Nullable
            UUID keyId,

            @Schema(description = "The key's name. Absent if an app is asking, or if the key has been deleted.")
            @Nullable
            String name,

            @Schema(description = "The key's hint, as in the list of keys. Absent when the name is.") @Nullable
            String hint,

            @Schema(description = "The requests made with the key, and with the tokens that it got.") @NotNull
            RequestCounts counts) {}

    static RequestStats of(List<HourlyRequests> hours, List<KeyRequests> keys) {
        return new RequestStats(
                hours.stream().map(HourlyRequests::counts).reduce(RequestCounts.NONE, RequestCounts::plus),
                hours,
                keys.stream().limit(MOST_KEYS).toList(),
                keys.size() > MOST_KEYS);
    }

    /** For an app, which may not list its keys. */
    RequestStats withoutNames() {
        return new RequestStats(
                total,
                hours,
                keys.stream()
                        .map(key -> new KeyRequests(key.keyId(), null, null, key.counts()))
                        .toList(),
                truncated);
    }
}

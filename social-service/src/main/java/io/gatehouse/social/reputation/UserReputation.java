package io.gatehouse.social.reputation;

import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** It names nobody, since it may be all that a reader is shown of a user. */
public record UserReputation(
        @Schema(description = "Their karma from all apps, never below 0. Absent if they hide their karma.") @Nullable
        Long karma,

        @Schema(description = "The badges that they hold. Absent if they hide their karma.") @Nullable
        List<String> badges,

        @Schema(
                description =
                        "From 0 to 100, by their profile's age and their standing in several apps. Absent if they hide their karma.")
        @Nullable
        Integer trustScore,

        @Schema(
                description =
                        "Their karma by topic, for their 100 highest topics. Absent if they hide their expertise.")
        @Nullable
        Map<String, Long> expertise) {}

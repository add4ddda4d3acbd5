package io.gatehouse.social.portability;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** What an import added. */
public record Imported(
        @Schema(description = "How many posts were missing, and were added.")
        int posts,

        @Schema(description = "How many images were missing, and were added.")
        int media,

        @Schema(description = "How many of the file's follows now hold, new or not.")
        int follows,

        @Schema(description = "How many follows were left out, because those users have no profile here.")
        int followsSkipped) {}

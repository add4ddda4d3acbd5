package io.gatehouse.social.portability;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** What an import added. */
public record Imported(
        @Schema(description = "How many posts were missing, and were added.")
        int posts,

        @Schema(
                description =
                        "How many of those lost their `appId`, because nothing here shows that the app made them so.")
        int postsWithoutApp,

        @Schema(
                description =
                        "How many posts were left out, because an operator removed them or they answer a user across a block.")
        int postsSkipped,

        @Schema(description = "How many images were missing, and were added.")
        int media,

        @Schema(description = "How many of the file's follows now hold, new or not.")
        int follows,

        @Schema(
                description =
                        "How many follows were left out, because those users have no profile here that this one can see.")
        int followsSkipped) {}

package io.gatehouse.common.publishing;

import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Describes the body of a request, which is read as bytes so that the data keeps them. */
public record EventToPublish(
        @Schema(description = "Your own id for it, which makes a repeated call harmless. Default: a new UUID.")
        @Nullable
        String id,

        @Schema(description = "A type in the catalog, such as `member.joined`.") @NotNull
        String type,

        @Schema(
                description = "Who may see it: any of `public`, `app:<appId>` and `user:<UUID or DID>`,"
                        + " separated by commas.")
        @NotNull
        String audience,

        @Schema(description = "The ids of apps to leave out, separated by commas.") @Nullable
        String excludeApps,

        @Schema(description = "The ids of the only apps that may see it, separated by commas. Empty admits none.")
        @Nullable
        String onlyApps,

        @Schema(description = "The DID of the community that it happened in. Webhooks can filter on it.") @Nullable
        String communityDid,

        @Schema(
                description = "What it is about, in at most 2,048 characters."
                        + " Webhooks can filter on it, and keep its order.")
        @Nullable
        String subject,

        @Schema(
                description = "Up to 16 keys by which it can be erased, such as `user:42`, separated by commas."
                        + " No partner sees them.")
        @Nullable
        String erasureKeys,

        @Schema(
                required = true,
                description = "Any JSON value of up to 256 KiB and 64 levels. It is delivered byte for byte.")
        Object data) {}

package io.gatehouse.social.blocks;

import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A user who is blocked, as they were known then. Their profile has no part in it, since they may hide that. */
public record Block(
        @Schema(description = "The blocked user's UUID.") UserId userId,

        @Schema(description = "Their DID, which never changes.")
        String did,

        @Schema(description = "Their handle when they were blocked.")
        String handle,

        @Schema(description = "When they were blocked.") Instant blockedAt) {}

package io.gatehouse.social.members;

import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Someone who is banned from a community, or invited to it. */
public record ListedUser(
        @Schema(description = "The DID of the user whom it is about.")
        String memberDid,

        @Schema(description = "The DID of who listed them. For the operator key, the community's own.")
        String listedBy,

        @Schema(description = "Why, if a reason was given. The user does not see it.") @Nullable
        String reason,

        @Schema(description = "When they were listed.") Instant listedAt) {}

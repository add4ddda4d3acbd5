package io.gatehouse.common.apps;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.settings.RateLimit;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * An app as the registry tells others of it: the data of {@code app.*} events, and the body of the direct call that
 * carries the same change. Keep a copy only if its version is higher than the one held.
 */
public record AppSnapshot(
        @Schema(description = "The app's id.") @NotNull AppId appId,

        @Schema(description = "Rises with each change. Keep the highest.")
        long version,

        @Schema(
                description =
                        "Rises whenever all the app's keys are revoked, so that one who missed that change still learns of it.")
        long keyEpoch,

        @Schema(description = "The name that users see.") @NotNull
        String name,

        @Schema(description = "Absent for an app that registered under /protocol and has not set one.") @Nullable
        String domain,

        @Schema(description = "Only an active app may use the platform's routes.") @NotNull
        AppStatus status,

        @Schema(description = "One of its owners. Absent if it has none.") @Nullable
        UserId ownerUserId,

        @Schema(description = "The kinds of thing that it may do.") @NotNull
        List<String> scopes,

        @Schema(description = "The data that it may reach.") @NotNull
        List<String> capabilities,

        @Schema(description = "Absent while the platform's default applies.") @Nullable
        RateLimit rateLimit,

        @Schema(description = "When it was registered.") @NotNull
        Instant createdAt,

        @Schema(description = "Its whole team, owners included. Absent if nobody was ever invited.") @Nullable
        List<SnapshotMember> members) {

    public record SnapshotMember(
            @Schema(description = "The member's UUID.") @NotNull
            UserId userId,

            @Schema(description = "Only an owner changes the app or its team.") @NotNull
            MemberRole role) {}

    public Rights rights() {
        return new Rights(scopes, capabilities);
    }

    /** As a copy stores them. With none given, it keeps those it has: a release that knows no teams cannot change one. */
    public UUID @Nullable [] memberIds() {
        return members == null
                ? null
                : members.stream().map(member -> member.userId().value()).toArray(UUID[]::new);
    }
}

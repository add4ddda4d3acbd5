package io.gatehouse.social.profiles;

import io.gatehouse.common.ids.UserId;
import io.vertx.mutiny.sqlclient.Row;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** As much of a profile as stands beside a post or a notification. */
public record Person(
        @Schema(description = "The user's UUID.") UserId userId,

        @Schema(description = "Their DID, which never changes.")
        String did,

        @Schema(description = "Their handle, which can change.")
        String handle,

        @Schema(description = "The name in their profile, if it has one.") @Nullable
        String displayName,

        @Schema(description = "The address of their picture, if they have one.") @Nullable
        String avatar) {
    public static Person in(Row row) {
        return new Person(
                new UserId(row.getUUID("user_id")),
                row.getString("did"),
                row.getString("handle"),
                row.getString("display_name"),
                row.getString("avatar"));
    }
}

package io.gatehouse.social.profiles;

import io.gatehouse.common.ids.UserId;
import io.vertx.mutiny.sqlclient.Row;
import java.util.UUID;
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
    /** Stands for the author of every anonymous post. No account can have its id, its DID or its handle. */
    public static final Person ANONYMOUS =
            new Person(new UserId(new UUID(0, 0)), "did:web:anonymous.invalid", "anonymous.invalid", "Anonymous", null);

    public static Person in(Row row) {
        return new Person(
                new UserId(row.getUUID("user_id")),
                row.getString("did"),
                row.getString("handle"),
                row.getString("display_name"),
                row.getString("avatar"));
    }
}

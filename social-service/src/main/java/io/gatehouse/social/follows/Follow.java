package io.gatehouse.social.follows;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.profiles.Person;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The other user in a follow. */
public record Follow(
        @Schema(description = "The other user's UUID.") UserId userId,

        @Schema(description = "Their DID, which never changes.")
        String did,

        @Schema(description = "Their handle, which can change.")
        String handle,

        @Schema(description = "The name in their profile, if it has one.") @Nullable
        String displayName,

        @Schema(description = "The address of their picture, if they have one.") @Nullable
        String avatar,

        @Schema(description = "True if the follow is hidden from all but the follower.") @JsonProperty("private")
        boolean secret,

        @Schema(description = "When the follow began.") Instant followedAt) {
    static Follow in(Row row) {
        Person other = Person.in(row);
        return new Follow(
                other.userId(),
                other.did(),
                other.handle(),
                other.displayName(),
                other.avatar(),
                row.getBoolean("private"),
                Sql.instant(row, "created_at"));
    }
}

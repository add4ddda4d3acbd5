package io.gatehouse.social.follows;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.profiles.Person;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The other user in a follow. */
public record Follow(
        UserId userId,
        String did,
        String handle,
        @Nullable String displayName,
        @Nullable String avatar,
        @JsonProperty("private") boolean secret,
        Instant followedAt) {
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

package io.gatehouse.social.profiles;

import io.gatehouse.common.ids.UserId;
import io.vertx.mutiny.sqlclient.Row;
import org.jspecify.annotations.Nullable;

/** As much of a profile as stands beside a post or a notification. */
public record Person(
        UserId userId,
        String did,
        String handle,
        @Nullable String displayName,
        @Nullable String avatar) {
    public static Person in(Row row) {
        return new Person(
                new UserId(row.getUUID("user_id")),
                row.getString("did"),
                row.getString("handle"),
                row.getString("display_name"),
                row.getString("avatar"));
    }
}

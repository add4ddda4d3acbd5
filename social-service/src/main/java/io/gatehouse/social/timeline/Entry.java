package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.profiles.Person;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One thing in a user's timeline, with its content still as JSON. */
public record Entry(
        UUID id, EntryKind kind, Person author, @Nullable String appId, String content, Instant createdAt) {

    static Entry in(Row row) {
        return new Entry(
                row.getUUID("id"),
                EntryKind.valueOf(row.getString("kind").toUpperCase(Locale.ROOT)),
                Person.in(row),
                row.getString("app_id"),
                row.getString("content"),
                Sql.instant(row, "created_at"));
    }

    public Post asPost(Codec codec) {
        return Post.of(id, author, appId, codec.read(content, NewPost.class), createdAt);
    }

    public Activity asActivity(Codec codec) {
        NewActivity done = codec.read(content, NewActivity.class);
        return new Activity(id, author, appId, done.type(), done.description(), done.metadata(), createdAt);
    }

    public Megaphone asMegaphone(Codec codec) {
        Promotion promoted = codec.read(content, Promotion.class);
        return new Megaphone(
                id,
                appId,
                Post.of(promoted.postId(), author, promoted.postApp(), promoted.post(), promoted.postedAt()),
                promoted.targetApps(),
                createdAt);
    }
}

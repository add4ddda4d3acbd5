package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.Person;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One thing in a user's timeline, with its content still as JSON.
 *
 * @param authorId also of an anonymous post, so it must reach no answer and no event
 * @param author as readers are told
 */
public record Entry(
        UUID id,
        EntryKind kind,
        UserId authorId,
        Person author,
        @Nullable String appId,
        @Nullable String appName,
        String content,
        @Nullable String karmaBand,
        long upvotes,
        Instant createdAt) {

    static Entry in(Row row) {
        UserId author = new UserId(row.getUUID("author_id"));
        return new Entry(
                row.getUUID("id"),
                EntryKind.valueOf(row.getString("kind").toUpperCase(Locale.ROOT)),
                author,
                row.getBoolean("anonymous")
                        ? Person.ANONYMOUS
                        : new Person(
                                author,
                                row.getString("did"),
                                row.getString("handle"),
                                row.getString("display_name"),
                                row.getString("avatar")),
                row.getString("app_id"),
                row.getString("app_name"),
                row.getString("content"),
                row.getString("karma_band"),
                row.getLong("upvotes"),
                Sql.instant(row, "created_at"));
    }

    public boolean isAnonymous() {
        return author.equals(Person.ANONYMOUS);
    }

    /** Whether an answer to this caller may depend on who the author is. The app that made a post knows that already. */
    public boolean mayDependOnAuthorFor(Actor caller) {
        AppId app = caller.app();
        return !isAnonymous() || app == null || app.value().equals(appId);
    }

    public Post asPost(Codec codec) {
        return post(id, appId, codec.read(content, NewPost.class), createdAt);
    }

    public Activity asActivity(Codec codec) {
        NewActivity done = codec.read(content, NewActivity.class);
        return new Activity(id, author, appId, appName, done.type(), done.description(), done.metadata(), createdAt);
    }

    public Megaphone asMegaphone(Codec codec) {
        Promotion promoted = codec.read(content, Promotion.class);
        return new Megaphone(
                id,
                appId,
                post(promoted.postId(), promoted.postApp(), promoted.post(), promoted.postedAt()),
                promoted.targetApps(),
                createdAt);
    }

    private Post post(UUID postId, @Nullable String app, NewPost says, Instant postedAt) {
        return new Post(
                postId,
                author,
                isAnonymous() ? true : null,
                karmaBand,
                app,
                says.text(),
                says.media(),
                says.replyTo(),
                says.metadata(),
                upvotes,
                postedAt);
    }
}

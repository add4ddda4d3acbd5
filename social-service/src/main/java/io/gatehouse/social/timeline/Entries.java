package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.profiles.Person;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes entries. */
@Singleton
public class Entries {
    private static final NamedSql ADD = NamedSql.of("""
            INSERT INTO entries VALUES (#{user}, #{id}, #{kind}, #{app}, #{content}, #{reply_to}, #{promotes},
                #{target_apps}, #{created_at})""");
    private static final String RESTORE = """
            INSERT INTO entries (user_id, id, kind, app_id, content, reply_to, created_at)
            SELECT $1, id, 'post', app_id, content, reply_to, created_at
            FROM unnest($2::uuid[], $3::text[], $4::text[], $5::uuid[], $6::timestamptz[]) post (id, app_id, content, reply_to, created_at)
            ON CONFLICT DO NOTHING""";
    private static final String DELETE_POST = """
            DELETE FROM entries
            WHERE user_id = $1 AND (id = $2 AND kind = 'post' OR kind = 'megaphone' AND promotes = $2)""";

    private final Codec codec;
    private final Clock clock;

    /** A post from an export. It keeps its id, so that replies find it again. */
    public record Restored(UUID id, @Nullable AppId app, NewPost content, Instant createdAt) {}

    Entries(Codec codec, Clock clock) {
        this.codec = codec;
        this.clock = clock;
    }

    public Uni<Entry> add(Transaction transaction, Person author, @Nullable AppId app, EntryKind kind, Object content) {
        Entry entry = new Entry(
                Ids.next(), kind, author, app == null ? null : app.value(), codec.text(content), clock.instant());
        UUID replyTo = content instanceof NewPost post ? post.replyTo() : null;
        Promotion promotion = content instanceof Promotion given ? given : null;
        NamedSql statement = ADD.with("user", author.userId())
                .with("id", entry.id())
                .with("kind", kind)
                .with("app", app)
                .with("content", entry.content())
                .with("reply_to", replyTo)
                .with("promotes", promotion == null ? null : promotion.postId())
                .with(
                        "target_apps",
                        promotion == null ? null : Sql.column(promotion.targetApps(), String[]::new, AppId::value))
                .with("created_at", entry.createdAt());
        return transaction.sql().change(statement).replaceWith(entry);
    }

    /** Gives how many were missing. */
    public Uni<Integer> restore(Transaction transaction, UserId user, List<Restored> posts) {
        Object ids = Sql.column(posts, UUID[]::new, Restored::id);
        return transaction
                .sql()
                .first(
                        "SELECT id FROM entries WHERE id = ANY ($2) AND user_id <> $1 LIMIT 1",
                        row -> row.getUUID(0),
                        user,
                        ids)
                .invoke(taken -> taken.ifPresent(id -> {
                    throw ApiException.conflict("post_id_taken", "The post " + id + " is another user's.");
                }))
                .chain(() -> transaction
                        .sql()
                        .change(
                                RESTORE,
                                user,
                                ids,
                                Sql.column(posts, String[]::new, Restored::app),
                                Sql.column(posts, String[]::new, post -> codec.text(post.content())),
                                Sql.column(
                                        posts,
                                        UUID[]::new,
                                        post -> post.content().replyTo()),
                                Sql.column(posts, OffsetDateTime[]::new, Restored::createdAt)));
    }

    /** With its megaphones. Gives whether the user had such a post. */
    Uni<Boolean> deletePost(Transaction transaction, UserId user, UUID id) {
        return transaction.sql().change(DELETE_POST, user, id).map(deleted -> deleted > 0);
    }
}

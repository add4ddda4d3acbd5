package io.gatehouse.social.portability;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.timeline.NewPost;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Adds the posts of an export. Each keeps its id, so that replies find it again, unless the id is another user's.
 * It keeps its app only if it is, to the letter, the post that the user deleted here.
 */
@Singleton
class RestoredPosts {

    private static final String TAKEN = """
            SELECT id FROM entries WHERE id = ANY ($2) AND user_id <> $1
            UNION ALL SELECT id FROM anonymous_posts WHERE id = ANY ($2) AND user_id <> $1
            UNION ALL SELECT id FROM deleted_posts WHERE id = ANY ($2) AND author <> author_digest(id, $1)
            LIMIT 1""";

    /** A deleted post whose author is not known gets an id of its own, so that nobody takes over the replies to it. */
    private static final String RESTORE = """
            WITH given AS (
                SELECT DISTINCT ON (post.id) post.anonymous, post.content, post.reply_to, post.created_at,
                    CASE WHEN deleted.id IS NOT NULL AND deleted.author IS NULL
                        THEN overlay(post.id::text PLACING left(encode(author_digest(post.id, $1), 'hex'), 12) FROM 25)::uuid
                        ELSE post.id END AS id,
                    post.app_id AS named_app,
                    CASE WHEN deleted.as_posted = post_digest(post.id, post.anonymous, post.app_id, post.content, post.created_at)
                        THEN post.app_id END AS app_id,
                    (deleted.author IS NOT NULL AND deleted.as_posted IS NULL) OR EXISTS (
                        SELECT FROM entries parent WHERE parent.id = post.reply_to
                            AND NOT EXISTS (SELECT FROM unblocked_profiles($1) p WHERE p.user_id = parent.user_id)) AS skipped
                FROM unnest($2::uuid[], $3::boolean[], $4::text[], $5::text[], $6::uuid[], $7::timestamptz[])
                    post (id, anonymous, app_id, content, reply_to, created_at)
                LEFT JOIN deleted_posts deleted USING (id)),
            missing AS (
                SELECT * FROM given
                WHERE NOT EXISTS (SELECT FROM entries WHERE id = given.id)
                    AND NOT EXISTS (SELECT FROM anonymous_posts WHERE id = given.id)),
            named AS (
                INSERT INTO entries (user_id, id, kind, app_id, content, reply_to, created_at)
                SELECT $1, id, 'post', app_id, content, reply_to, created_at FROM missing WHERE NOT skipped AND NOT anonymous),
            unnamed AS (
                INSERT INTO anonymous_posts (user_id, id, app_id, content, reply_to, created_at)
                SELECT $1, id, app_id, content, reply_to, created_at FROM missing WHERE NOT skipped AND anonymous)
            SELECT count(*) FILTER (WHERE NOT skipped) AS added,
                count(*) FILTER (WHERE NOT skipped AND app_id IS DISTINCT FROM named_app) AS without_app,
                count(*) FILTER (WHERE skipped) AS skipped
            FROM missing""";

    private final Codec codec;

    record Post(UUID id, boolean anonymous, @Nullable AppId app, NewPost content, Instant createdAt) {}

    record Counts(int added, int withoutApp, int skipped) {

        static final Counts NONE = new Counts(0, 0, 0);

        Counts plus(Counts more) {
            return new Counts(added + more.added, withoutApp + more.withoutApp, skipped + more.skipped);
        }
    }

    RestoredPosts(Codec codec) {
        this.codec = codec;
    }

    Uni<Counts> add(Transaction transaction, UserId user, List<Post> posts) {
        Object ids = Sql.column(posts, UUID[]::new, Post::id);
        return transaction
                .sql()
                .first(TAKEN, row -> row.getUUID(0), user, ids)
                .invoke(taken -> taken.ifPresent(id -> {
                    throw ApiException.conflict("post_id_taken", "The post " + id + " is another user's.");
                }))
                .chain(() -> transaction
                        .sql()
                        .one(
                                RESTORE,
                                row -> new Counts(
                                        row.getInteger("added"),
                                        row.getInteger("without_app"),
                                        row.getInteger("skipped")),
                                user,
                                ids,
                                Sql.column(posts, Boolean[]::new, Post::anonymous),
                                Sql.column(posts, String[]::new, Post::app),
                                Sql.column(posts, String[]::new, post -> codec.text(post.content())),
                                Sql.column(
                                        posts,
                                        UUID[]::new,
                                        post -> post.content().replyTo()),
                                Sql.column(posts, OffsetDateTime[]::new, Post::createdAt)));
    }
}

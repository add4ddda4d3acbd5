package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads entries, newest first, as far as a reader may see them. */
@Singleton
public class Timelines {
    private static final String NAMED = "SELECT * FROM visible_named_entries($1, $2) WHERE ";
    private static final String ANONYMOUS = "SELECT * FROM visible_anonymous_posts($1, $2) WHERE ";
    private static final String PAGE = " AND id < $3 ORDER BY id DESC LIMIT $4";

    private static final String BY_ID =
            NAMED + "id = $3 AND kind = $4 UNION ALL " + ANONYMOUS + "id = $3 AND kind = $4";
    private static final String BY_AUTHOR = "author_id = $5 AND kind = $6" + PAGE;
    private static final String OWN_POSTS = ofBoth(BY_AUTHOR);
    private static final String REPLIES = ofBoth("reply_to = $5" + PAGE);

    /** Only the authors of the n newest "latest entries" can have one among the n newest, so the rest cost one probe each. */
    private static final String FEED = """
            WITH shown AS MATERIALIZED (
                SELECT user_id FROM follows JOIN visible_profiles($1, $2) ON user_id = followee_id
                WHERE follower_id = $2 AND shows_activity),
            recent AS MATERIALIZED (
                SELECT user_id FROM shown, LATERAL (
                    SELECT id FROM entries WHERE user_id = shown.user_id AND %1$s AND id < $3 ORDER BY id DESC LIMIT 1) latest
                ORDER BY latest.id DESC LIMIT $4)
            SELECT e.* FROM recent, LATERAL (
                SELECT * FROM visible_named_entries($1, $2)
                WHERE author_id = recent.user_id AND %1$s AND id < $3
                ORDER BY id DESC LIMIT $4) e
            ORDER BY e.id DESC LIMIT $4""".formatted("(target_apps IS NULL OR $1 IS NULL OR $1 = ANY (target_apps))");

    private final Sql sql;

    Timelines(Database database) {
        this.sql = database.sql();
    }

    /** With no anonymous post. */
    public Uni<Page<Entry>> of(UserId user, EntryKind kind, Actor reader, PageRequest page) {
        return page(NAMED + BY_AUTHOR, reader, page, user, kind);
    }

    /** Only for the author's own session. */
    public Uni<Page<Entry>> anonymousPostsOf(Actor author, PageRequest page) {
        return page(ANONYMOUS + BY_AUTHOR, author, page, author.id(), EntryKind.POST);
    }

    public Uni<Entry> get(UUID id, EntryKind kind, Actor reader) {
        return get(sql, id, kind, reader);
    }

    public Uni<Entry> get(Sql from, UUID id, EntryKind kind, Actor reader) {
        return from.first(BY_ID, Entry::in, reader.readsIn(), reader.idIfAny(), id, kind)
                .map(found -> found.orElseThrow(kind::notFound));
    }

    Uni<Optional<Entry>> findAnonymous(Sql from, UUID id, Actor reader) {
        return from.first(ANONYMOUS + "id = $3", Entry::in, reader.readsIn(), reader.idIfAny(), id);
    }

    /** The anonymous ones are among them for the user's own session alone. */
    Uni<Page<Entry>> postsOf(UserId user, Actor reader, PageRequest page) {
        return reader.isOwnSessionOf(user)
                ? page(OWN_POSTS, reader, page, user, EntryKind.POST)
                : of(user, EntryKind.POST, reader, page);
    }

    Uni<Page<Entry>> repliesTo(UUID post, Actor reader, PageRequest page) {
        return page(REPLIES, reader, page, post);
    }

    Uni<Page<Entry>> feed(Actor reader, PageRequest page) {
        return page(FEED, reader, page);
    }

    private Uni<Page<Entry>> page(String query, Actor reader, PageRequest page, Object... more) {
        @Nullable
        Object[] arguments = Stream.concat(
                        Stream.<@Nullable Object>of(
                                reader.readsIn(), reader.idIfAny(), page.before(), page.rowsToRead()),
                        Stream.of(more))
                .toArray();
        return sql.list(query, row -> row, arguments).map(rows -> Paging.of(page, rows, Entry::in));
    }

    private static String ofBoth(String page) {
        return "(%s) UNION ALL (%s) ORDER BY id DESC LIMIT $4".formatted(NAMED + page, ANONYMOUS + page);
    }
}

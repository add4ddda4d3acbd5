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
import java.util.UUID;

/** Reads entries, newest first, as far as a reader may see them. */
@Singleton
public class Timelines {
    private static final String VISIBLE = "SELECT * FROM visible_entries($1, $2) WHERE ";
    private static final String PAGE = " AND id < $3 ORDER BY id DESC LIMIT $4";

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
                SELECT * FROM visible_entries($1, $2) WHERE user_id = recent.user_id AND %1$s AND id < $3
                ORDER BY id DESC LIMIT $4) e
            ORDER BY e.id DESC LIMIT $4""".formatted("(target_apps IS NULL OR $1 IS NULL OR $1 = ANY (target_apps))");

    private final Sql sql;

    Timelines(Database database) {
        this.sql = database.sql();
    }

    public Uni<Page<Entry>> of(UserId user, EntryKind kind, Actor reader, PageRequest page) {
        return sql.list(
                        VISIBLE + "user_id = $5 AND kind = $6" + PAGE,
                        row -> row,
                        reader.app(),
                        reader.idIfAny(),
                        page.before(),
                        page.rowsToRead(),
                        user,
                        kind)
                .map(rows -> Paging.of(page, rows, Entry::in));
    }

    public Uni<Entry> get(UUID id, EntryKind kind, Actor reader) {
        return get(sql, id, kind, reader);
    }

    public Uni<Entry> get(Sql from, UUID id, EntryKind kind, Actor reader) {
        return from.first(VISIBLE + "id = $3 AND kind = $4", Entry::in, reader.app(), reader.idIfAny(), id, kind)
                .map(found -> found.orElseThrow(kind::notFound));
    }

    Uni<Page<Entry>> repliesTo(UUID post, Actor reader, PageRequest page) {
        return sql.list(
                        VISIBLE + "reply_to = $5" + PAGE,
                        row -> row,
                        reader.app(),
                        reader.idIfAny(),
                        page.before(),
                        page.rowsToRead(),
                        post)
                .map(rows -> Paging.of(page, rows, Entry::in));
    }

    Uni<Page<Entry>> feed(Actor reader, PageRequest page) {
        return sql.list(FEED, row -> row, reader.app(), reader.id(), page.before(), page.rowsToRead())
                .map(rows -> Paging.of(page, rows, Entry::in));
    }
}

package io.gatehouse.social.follows;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;

/** Who follows whom, newest first. */
@Singleton
public class FollowLists {
    private final Sql sql;

    public enum Relation {
        FOLLOWERS("follower_id", "followee_id = $3"),
        FOLLOWING("followee_id", "follower_id = $3"),
        FRIENDS("followee_id", "follower_id = $3 AND returned");

        private final String query;

        Relation(String other, String condition) {
            this.query = """
                    SELECT f.id, f.private, f.created_at, p.user_id, p.did, p.handle, p.display_name, p.avatar
                    FROM (SELECT * FROM visible_follows($1, $2) WHERE %s AND id < $4 ORDER BY id DESC LIMIT $5) f
                    JOIN profiles p ON p.user_id = f.%s ORDER BY f.id DESC""".formatted(condition, other);
        }
    }

    FollowLists(Database database) {
        this.sql = database.sql();
    }

    public Uni<Page<Follow>> of(UserId user, Relation relation, Actor reader, PageRequest page) {
        return sql.list(
                        relation.query,
                        row -> row,
                        reader.readsIn(),
                        reader.idIfAny(),
                        user,
                        page.before(),
                        page.rowsToRead())
                .map(rows -> Paging.of(page, rows, Follow::in));
    }

    /** For their own export: a follow is the follower's data, even of someone who has since hidden their profile. */
    public Uni<List<Edge>> allBy(UserId follower) {
        return sql.list(
                """
                SELECT p.did, f.private, f.created_at FROM follows f JOIN profiles p ON p.user_id = f.followee_id
                WHERE f.follower_id = $1 ORDER BY f.id""",
                row -> new Edge(row.getString("did"), row.getBoolean("private"), Sql.instant(row, "created_at")),
                follower);
    }
}

package io.gatehouse.social.members;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** A community's bans and invitations. Neither is in its repository. */
@Singleton
class UserLists {

    private static final String THIS = " WHERE community_did = $1 AND user_id = $2";
    private static final String ADD = """
            INSERT INTO %s VALUES ($1, $2, $3, $4, $5, $6, $7)
            ON CONFLICT (user_id, community_did) DO UPDATE SET reason = $6""";

    private final Sql sql;

    /** Each is the name of a table. */
    enum Kind {
        BANS,
        INVITATIONS
    }

    UserLists(Database database) {
        this.sql = database.sql();
    }

    Uni<Boolean> has(Kind list, Community community, UserId user) {
        return sql.first("SELECT FROM " + list + THIS, row -> true, community.did(), user)
                .map(Optional::isPresent);
    }

    Uni<Integer> add(Transaction transaction, Kind list, Community community, ListedUser user) {
        return transaction
                .sql()
                .change(
                        ADD.formatted(list),
                        community.did(),
                        UserId.ofDid(user.memberDid()),
                        Ids.next(),
                        user.memberDid(),
                        user.listedBy(),
                        user.reason(),
                        user.listedAt());
    }

    Uni<Integer> remove(Transaction transaction, Kind list, Community community, UserId user) {
        return transaction.sql().change("DELETE FROM " + list + THIS, community.did(), user);
    }

    Uni<Page<ListedUser>> page(Kind list, Community community, PageRequest page) {
        return sql.list(
                        "SELECT * FROM " + list + " WHERE community_did = $1 AND id < $2 ORDER BY id DESC LIMIT $3",
                        row -> row,
                        community.did(),
                        page.before(),
                        page.rowsToRead())
                .map(rows -> Paging.of(
                        page,
                        rows,
                        row -> new ListedUser(
                                row.getString("member_did"),
                                row.getString("made_by"),
                                row.getString("reason"),
                                Sql.instant(row, "made_at"))));
    }
}

package io.gatehouse.social.members;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.MemberStatus;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.LeaseStore;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The index of memberships. */
@Singleton
class Memberships {
    private static final String OF_COMMUNITY =
            "SELECT * FROM members LEFT JOIN roles USING (community_did, role) WHERE community_did = $1 ";
    private static final NamedSql SAVE = NamedSql.of("""
            INSERT INTO members VALUES (#{community}, #{user}, #{id}, #{did}, #{handle}, #{role}, #{role_since},
                #{joined_at}, #{uri}, #{cid})
            ON CONFLICT (user_id, community_did) DO UPDATE
            SET role = #{role}, role_since = #{role_since}, joined_at = #{joined_at}, membership_uri = #{uri},
                membership_cid = #{cid}""");

    private final Sql sql;
    private final LeaseStore leases;

    Memberships(Database database, LeaseStore leases) {
        this.sql = database.sql();
        this.leases = leases;
    }

    /** Runs a change to one user's membership, while no other runs. */
    <T> Uni<T> changing(Community community, UserId user, Function<Optional<Membership>, Uni<T>> change) {
        return leases.holding(
                community.did() + " member " + user,
                () -> sql.first(OF_COMMUNITY + "AND user_id = $2", Memberships::read, community.did(), user)
                        .chain(change::apply));
    }

    Uni<Page<Member>> list(Community community, MemberStatus status, PageRequest page) {
        String which = status == MemberStatus.PENDING ? "AND role IS NULL" : "AND role IS NOT NULL";
        return sql.list(
                        OF_COMMUNITY + which + " AND id < $2 ORDER BY id DESC LIMIT $3",
                        row -> row,
                        community.did(),
                        page.before(),
                        page.rowsToRead())
                .map(rows -> Paging.of(page, rows, row -> read(row).view()));
    }

    Uni<List<Membership>> admins(Community community) {
        return sql.list(OF_COMMUNITY + "AND priority <= $2", Memberships::read, community.did(), Role.ADMIN.priority());
    }

    Uni<Integer> save(Transaction transaction, Community community, Membership membership) {
        RecordRef record = membership.record();
        NamedSql statement = SAVE.with("community", community.did())
                .with("user", UserId.ofDid(membership.did()))
                .with("id", Ids.next())
                .with("did", membership.did())
                .with("handle", membership.handle())
                .with("role", membership.view().role())
                .with("role_since", membership.roleSince())
                .with("joined_at", membership.joinedAt())
                .with("uri", record == null ? null : record.uri())
                .with("cid", record == null ? null : record.cid());
        return transaction.sql().change(statement);
    }

    Uni<Integer> delete(Transaction transaction, Community community, Membership membership) {
        return transaction
                .sql()
                .change(
                        "DELETE FROM members WHERE community_did = $1 AND user_id = $2",
                        community.did(),
                        UserId.ofDid(membership.did()));
    }

    static ApiException notFound() {
        return ApiException.notFound("member_not_found", "This user is not a member of the community.");
    }

    private static Membership read(Row row) {
        String uri = row.getString("membership_uri");
        return new Membership(
                row.getString("did"),
                row.getString("handle"),
                Role.in(row),
                Sql.instant(row, "role_since"),
                Sql.instant(row, "joined_at"),
                uri == null ? null : new RecordRef(uri, row.getString("membership_cid")));
    }
}

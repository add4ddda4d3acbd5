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
import io.gatehouse.social.repos.AccountStatus;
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
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The index of memberships. */
@Singleton
class Memberships {
    private static final String OF_COMMUNITY =
            "SELECT * FROM members LEFT JOIN roles USING (community_did, role) WHERE community_did = $1 ";
    /** The handle is the one last confirmed, since the caller's may have passed to somebody else. */
    private static final NamedSql SAVE = NamedSql.of("""
            INSERT INTO members VALUES (#{community}, #{user}, #{id}, #{did},
                coalesce(
                    (SELECT handle FROM accounts WHERE did = #{did}),
                    CASE WHEN EXISTS (SELECT FROM accounts WHERE handle = #{handle}) THEN 'handle.invalid' ELSE #{handle} END),
                #{role}, #{role_since}, #{joined_at}, #{uri}, #{cid}, #{requested_by}, #{account})
            ON CONFLICT (user_id, community_did) DO UPDATE
            SET role = #{role}, role_since = #{role_since}, joined_at = #{joined_at}, membership_uri = #{uri},
                membership_cid = #{cid}, account_status = #{account}""");

    private static final String LISTED =
            " AND role IS %s AND account_status = 'active' AND strpos(lower(handle || ' ' || did), lower($2)) > 0";

    private final Sql sql;
    private final LeaseStore leases;

    Memberships(Database database, LeaseStore leases) {
        this.sql = database.sql();
        this.leases = leases;
    }

    /** Runs a change to one user's membership, while no other runs. */
    <T> Uni<T> changing(Community community, UserId user, Function<Optional<Membership>, Uni<T>> change) {
        return leases.holding(
                community.did() + " member " + user, () -> find(community, user).chain(change::apply));
    }

    Uni<Optional<Membership>> find(Community community, UserId user) {
        return sql.first(OF_COMMUNITY + "AND user_id = $2", Memberships::read, community.did(), user);
    }

    /** By the community's DID. */
    Uni<Map<String, Membership>> of(String memberDid) {
        return sql.list(
                        "SELECT * FROM members LEFT JOIN roles USING (community_did, role) WHERE user_id = $1",
                        row -> Map.entry(row.getString("community_did"), read(row)),
                        UserId.ofDid(memberDid))
                .map(all -> all.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    Uni<Page<Member>> list(Community community, MemberStatus status, String search, PageRequest page) {
        return sql.list(
                        OF_COMMUNITY + listed(status) + " AND id < $3 ORDER BY id DESC LIMIT $4",
                        row -> row,
                        community.did(),
                        search,
                        page.before(),
                        page.rowsToRead())
                .map(rows -> Paging.of(page, rows, row -> read(row).view()));
    }

    Uni<Long> count(Community community, MemberStatus status, String search) {
        return sql.one(
                "SELECT count(*) FROM members WHERE community_did = $1" + listed(status),
                row -> row.getLong(0),
                community.did(),
                search);
    }

    private static String listed(MemberStatus status) {
        return LISTED.formatted(status == MemberStatus.PENDING ? "NULL" : "NOT NULL");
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
                .with("cid", record == null ? null : record.cid())
                .with("requested_by", membership.requestedBy())
                .with("account", membership.account());
        return transaction.sql().change(statement);
    }

    /** A trigger notes the departure: see {@link Departures}. */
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
                uri == null ? null : new RecordRef(uri, row.getString("membership_cid")),
                row.getString("requested_by"),
                AccountStatus.in(row, "account_status"));
    }
}

package io.gatehouse.social.communities;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.repos.AccountStatus;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The index of communities. The private ones have a table of their own, which no earlier release reads. */
@Singleton
public class Communities {
    public static final String DID_DESCRIPTION = "The community's DID. Its handle will not do.";

    private static final String LISTED = "communities";
    private static final String PRIVATE = "private_communities";

    private static final String AS_SEEN_BY = """
            SELECT c.*, m.user_id, m.role, EXISTS (
                SELECT FROM invitations i WHERE i.community_did = c.did AND i.user_id = $1) AS invited
            FROM %s c LEFT JOIN members m ON m.community_did = c.did AND m.user_id = $1 AND m.account_status = 'active'
            """;
    private static final String ANY = AS_SEEN_BY.formatted("all_communities");
    private static final String SEARCH = AS_SEEN_BY.formatted(LISTED) + """
            WHERE c.id < $2 AND c.account_status = 'active'
                AND strpos(lower(concat_ws(' ', c.display_name, c.handle, c.did, c.description)), lower($3)) > 0
            ORDER BY c.id DESC LIMIT $4""";
    private static final String OF_USER = ANY + """
            WHERE c.id < $2 AND c.account_status = 'active'
                AND c.did = ANY (ARRAY(SELECT community_did FROM %s AND user_id = $1))
            ORDER BY c.id DESC LIMIT $3""";

    private static final String ADD = """
            INSERT INTO %s (did, id, handle, display_name, type, created_at)
            SELECT $1, $2, $3, $4, $5, $6 WHERE NOT EXISTS (SELECT FROM all_communities WHERE did = $1)
            ON CONFLICT DO NOTHING""";
    private static final String MOVE =
            "WITH moved AS (DELETE FROM %s WHERE did = $1 RETURNING *) INSERT INTO %s SELECT * FROM moved";
    private static final String SAVE_PROFILE = """
            UPDATE %s SET (display_name, description, guidelines, avatar_cid, banner_cid, type, created_at)
                = ($2, $3, $4, $5, $6, $7, $8)
            WHERE did = $1 AND (display_name, description, guidelines, avatar_cid, banner_cid, type, created_at)
                IS DISTINCT FROM ($2, $3, $4, $5, $6, $7, $8)""";

    private final Sql sql;
    private final Codec codec;

    /** A community whether or not it is served, and whether the viewer is invited to it. */
    public record Listing(Community community, AccountStatus status, boolean invited) {}

    Communities(Database database, Codec codec) {
        this.sql = database.sql();
        this.codec = codec;
    }

    public static ApiException notFound() {
        return ApiException.notFound("community_not_found", "There is no such community.");
    }

    public Uni<Optional<Listing>> find(String did, @Nullable UserId viewer) {
        return sql.first(ANY + "WHERE c.did = $2", this::read, viewer, did);
    }

    /** For a caller whose right to see it has been checked. */
    public Uni<Community> get(String did, Actor viewer) {
        return find(did, viewer.idIfAny())
                .map(found -> found.orElseThrow(Communities::notFound).community());
    }

    /** Those that the user is in, or has asked to join. */
    public Uni<Page<Community>> of(UserId user, PageRequest page) {
        return list(OF_USER.formatted("members WHERE account_status = 'active'"), user, page);
    }

    public Uni<Page<Community>> inviting(UserId user, PageRequest page) {
        return list(OF_USER.formatted("invitations WHERE true"), user, page);
    }

    private Uni<Page<Community>> list(String statement, UserId user, PageRequest page) {
        return sql.list(statement, row -> row, user, page.before(), page.rowsToRead())
                .map(rows -> Paging.of(page, rows, row -> read(row).community()));
    }

    /** Gives whether it is new. */
    public Uni<Boolean> add(Transaction transaction, String did, String handle, CommunityProfile profile) {
        return transaction
                .sql()
                .change(
                        ADD.formatted(tableOf(profile.type())),
                        did,
                        Ids.next(),
                        handle,
                        profile.displayName(),
                        profile.type(),
                        profile.createdAt())
                .call(added -> Steps.when(added > 0, () -> saveProfile(transaction, did, profile)))
                .map(added -> added > 0);
    }

    Uni<Page<Community>> search(String text, Actor viewer, PageRequest page) {
        return sql.list(SEARCH, row -> row, viewer.idIfAny(), page.before(), text, page.rowsToRead())
                .map(rows -> Paging.of(page, rows, row -> read(row).community()));
    }

    /** Gives whether anything changed. */
    Uni<Boolean> saveProfile(Transaction transaction, String did, CommunityProfile profile) {
        String table = tableOf(profile.type());
        return transaction
                .sql()
                .change(MOVE.formatted(table.equals(LISTED) ? PRIVATE : LISTED, table), did)
                .chain(() -> transaction
                        .sql()
                        .change(
                                SAVE_PROFILE.formatted(table),
                                did,
                                profile.displayName(),
                                profile.description(),
                                profile.guidelines(),
                                profile.avatarCid(),
                                profile.bannerCid(),
                                profile.type(),
                                profile.createdAt()))
                .map(changed -> changed > 0);
    }

    Uni<Void> saveSettings(
            Transaction transaction,
            String did,
            Map<String, String> spaces,
            List<String> collections,
            List<CollectionRule> rules) {
        return inEitherTable(
                transaction,
                "UPDATE %s SET spaces = $2, collections = $3, rules = $4 WHERE did = $1",
                did,
                new JsonObject(Map.copyOf(spaces)),
                collections.toArray(String[]::new),
                codec.text(rules));
    }

    Uni<Void> saveStatus(Transaction transaction, String did, AccountStatus status) {
        return inEitherTable(transaction, "UPDATE %s SET account_status = $2 WHERE did = $1", did, status);
    }

    /** With its password and session. */
    Uni<Integer> delete(Transaction transaction, String did) {
        return inEitherTable(transaction, "DELETE FROM %s WHERE did = $1", did)
                .chain(() -> transaction.sql().change("DELETE FROM community_accounts WHERE did = $1", did));
    }

    private static Uni<Void> inEitherTable(Transaction transaction, String statement, Object... arguments) {
        return Steps.each(
                List.of(LISTED, PRIVATE), table -> transaction.sql().change(statement.formatted(table), arguments));
    }

    private static String tableOf(CommunityType type) {
        return type == CommunityType.PRIVATE ? PRIVATE : LISTED;
    }

    private Listing read(Row row) {
        Map<String, String> spaces = new TreeMap<>();
        row.getJsonObject("spaces")
                .forEach(space -> spaces.put(space.getKey(), space.getValue().toString()));
        String role = row.getString("role");
        Community community = new Community(
                row.getString("did"),
                row.getString("handle"),
                row.getString("display_name"),
                row.getString("description"),
                row.getString("guidelines"),
                blobUrl(row, "avatar_cid"),
                blobUrl(row, "banner_cid"),
                CommunityType.valueOf(row.getString("type").toUpperCase(Locale.ROOT)),
                spaces,
                List.of(row.getArrayOfStrings("collections")),
                List.of(codec.read(row.getString("rules"), CollectionRule[].class)),
                Sql.instant(row, "created_at"),
                row.getValue("user_id") == null ? null : new Community.OwnMembership(MemberStatus.of(role), role));
        return new Listing(community, AccountStatus.in(row, "account_status"), row.getBoolean("invited"));
    }

    private static @Nullable String blobUrl(Row row, String column) {
        String cid = row.getString(column);
        return cid == null ? null : blobUrl(row.getString("did"), cid);
    }

    static String blobUrl(String did, String cid) {
        return "/api/v1/communities/blobs/" + did.replace("%", "%25") + "/" + cid;
    }
}

package io.gatehouse.social.communities;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** The index of communities. */
@Singleton
public class Communities {
    public static final String DID_DESCRIPTION = "The community's DID. Its handle will not do.";

    private static final String AS_SEEN_BY = """
            SELECT c.*, m.user_id, m.role FROM communities c
            LEFT JOIN members m ON m.community_did = c.did AND m.user_id = $1
            """;
    private static final String SEARCH = AS_SEEN_BY + """
            WHERE c.id < $2 AND strpos(lower(concat_ws(' ', c.display_name, c.handle, c.did, c.description)), lower($3)) > 0
            ORDER BY c.id DESC LIMIT $4""";
    private static final String ADD = """
            INSERT INTO communities (did, id, handle, display_name, description, type, created_at)
            VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (did) DO UPDATE SET handle = $3 RETURNING id""";
    private static final String SAVE = """
            UPDATE communities SET display_name = $2, description = $3, type = $4, spaces = $5, collections = $6
            WHERE did = $1""";

    private final Sql sql;

    Communities(Database database) {
        this.sql = database.sql();
    }

    public Uni<Community> get(String did, Actor viewer) {
        return sql.first(AS_SEEN_BY + "WHERE c.did = $2", Communities::read, viewer.idIfAny(), did)
                .map(found -> found.orElseThrow(
                        () -> ApiException.notFound("community_not_found", "There is no such community.")));
    }

    /** Gives whether it is new. */
    public Uni<Boolean> add(Transaction transaction, String did, String handle, CommunityProfile profile) {
        UUID id = Ids.next();
        return transaction
                .sql()
                .one(
                        ADD,
                        row -> row.getUUID("id").equals(id),
                        did,
                        id,
                        handle,
                        profile.displayName(),
                        profile.description(),
                        profile.type(),
                        profile.createdAt());
    }

    Uni<Page<Community>> search(String text, Actor viewer, PageRequest page) {
        return sql.list(SEARCH, row -> row, viewer.idIfAny(), page.before(), text, page.rowsToRead())
                .map(rows -> Paging.of(page, rows, Communities::read));
    }

    Uni<Integer> save(String did, CommunityProfile profile, Map<String, String> spaces, List<String> collections) {
        return sql.change(
                SAVE,
                did,
                profile.displayName(),
                profile.description(),
                profile.type(),
                new JsonObject(Map.copyOf(spaces)),
                collections.toArray(String[]::new));
    }

    private static Community read(Row row) {
        Map<String, String> spaces = new TreeMap<>();
        row.getJsonObject("spaces")
                .forEach(space -> spaces.put(space.getKey(), space.getValue().toString()));
        String role = row.getString("role");
        return new Community(
                row.getString("did"),
                row.getString("handle"),
                row.getString("display_name"),
                row.getString("description"),
                CommunityType.valueOf(row.getString("type").toUpperCase(Locale.ROOT)),
                spaces,
                List.of(row.getArrayOfStrings("collections")),
                Sql.instant(row, "created_at"),
                row.getValue("user_id") == null ? null : new Community.OwnMembership(MemberStatus.of(role), role));
    }
}

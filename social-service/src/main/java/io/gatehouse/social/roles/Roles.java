package io.gatehouse.social.roles;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The roles of each community, and who holds which. */
@Singleton
public class Roles {
    private static final String SEED = "INSERT INTO roles VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";
    private static final String HELD =
            "SELECT * FROM members JOIN roles USING (community_did, role) WHERE community_did = $1 AND user_id = $2"
                    + " AND account_status = 'active'";
    private static final String SAVE = """
            INSERT INTO roles VALUES ($1, $2, $3, $4)
            ON CONFLICT (community_did, role) DO UPDATE SET priority = $3, permissions = $4""";

    private final Sql sql;

    Roles(Database database) {
        this.sql = database.sql();
    }

    /** Gives those that were missing. */
    public Uni<List<Role>> seed(Transaction transaction, String communityDid) {
        return Multi.createFrom()
                .iterable(Role.DEFAULTS)
                .select()
                .when(role -> transaction
                        .sql()
                        .change(
                                SEED,
                                communityDid,
                                role.name(),
                                role.priority(),
                                role.permissions().toArray(String[]::new))
                        .map(added -> added == 1))
                .collect()
                .asList();
    }

    public Uni<List<Role>> of(String communityDid) {
        return sql.list(
                "SELECT * FROM roles WHERE community_did = $1 ORDER BY priority, role", Role::read, communityDid);
    }

    public Uni<Role> named(String communityDid, String name) {
        return of(communityDid).map(roles -> among(roles, "role", name));
    }

    public static Optional<Role> find(List<Role> roles, String name) {
        return roles.stream()
                .filter(role -> role.name().equalsIgnoreCase(name.strip()))
                .findFirst();
    }

    /** The role that a field of a request names. */
    public static Role among(List<Role> roles, String field, String name) {
        return find(roles, name)
                .orElseThrow(() -> ApiException.invalid(
                        field,
                        roles.stream().map(Role::name).collect(Collectors.joining(", ", "must be one of: ", ""))));
    }

    public Uni<Integer> save(String communityDid, Role role) {
        return sql.change(
                SAVE,
                communityDid,
                role.name(),
                role.priority(),
                role.permissions().toArray(String[]::new));
    }

    public Uni<Integer> delete(String communityDid, Role role) {
        return sql.change("DELETE FROM roles WHERE community_did = $1 AND role = $2", communityDid, role.name());
    }

    public Uni<Boolean> isHeld(String communityDid, Role role) {
        return sql.first(
                        "SELECT FROM members WHERE community_did = $1 AND role = $2 LIMIT 1",
                        row -> true,
                        communityDid,
                        role.name())
                .map(Optional::isPresent);
    }

    public Uni<CallerPermissions> permissionsOf(Actor actor, String communityDid) {
        if (actor.person() == null) {
            return Uni.createFrom()
                    .item(
                            actor.operator()
                                    ? CallerPermissions.ofOperator(communityDid)
                                    : new CallerPermissions(communityDid, null));
        }
        return sql.first(HELD, Role::read, communityDid, actor.id())
                .map(role -> new CallerPermissions(actor.user().did(), role.orElse(null)));
    }
}

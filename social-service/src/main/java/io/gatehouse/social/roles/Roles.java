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
import java.util.stream.Collectors;

/** The roles of each community, and who holds which. */
@Singleton
public class Roles {
    private static final String SEED = "INSERT INTO roles VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING";
    private static final String HELD =
            "SELECT * FROM members JOIN roles USING (community_did, role) WHERE community_did = $1 AND user_id = $2";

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
        return sql.list("SELECT * FROM roles WHERE community_did = $1 ORDER BY priority", Role::read, communityDid);
    }

    public Uni<Role> named(String communityDid, String name) {
        return of(communityDid)
                .map(roles -> roles.stream()
                        .filter(role -> role.name().equalsIgnoreCase(name.strip()))
                        .findFirst()
                        .orElseThrow(() -> ApiException.invalid(
                                "role",
                                roles.stream()
                                        .map(Role::name)
                                        .collect(Collectors.joining(", ", "must be one of: ", "")))));
    }

    public Uni<CallerPermissions> permissionsOf(Actor actor, String communityDid) {
        if (actor.person() == null && actor.operator()) {
            return Uni.createFrom().item(CallerPermissions.ofOperator(communityDid));
        }
        return sql.first(HELD, Role::read, communityDid, actor.id())
                .map(role -> new CallerPermissions(actor.user().did(), role.orElse(null)));
    }
}

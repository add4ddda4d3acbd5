package io.gatehouse.social.communities;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.roles.RoleDefinition;
import io.gatehouse.social.roles.Roles;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** The roles that a community adds to the four that it starts with. */
@Singleton
class CustomRoles {
    private static final int MOST_ROLES = 50;

    private final Roles roles;
    private final CommunityUpdates updates;

    CustomRoles(Roles roles, CommunityUpdates updates) {
        this.roles = roles;
        this.updates = updates;
    }

    /** A role that is held keeps its rank, since that decides who is in the admins record. */
    Uni<Role> define(CommunityAccess.Access access, String name, RoleDefinition definition) {
        String did = access.community().did();
        return updates.changing(
                did,
                current -> roles.of(did).chain(all -> {
                    Optional<Role> before = Roles.find(all, name);
                    before.ifPresent(role -> requireMayChange(access, role));
                    Role after = definition.named(before.map(Role::name).orElse(name.strip()));
                    access.permissions().requireMayDefine(after);
                    if (before.isEmpty() && all.size() >= MOST_ROLES) {
                        throw ApiException.conflict(
                                "too_many_roles", "A community has at most " + MOST_ROLES + " roles.");
                    }
                    return Steps.when(
                                    before.filter(role -> role.priority() != after.priority())
                                            .isPresent(),
                                    () -> requireUnheld(did, after))
                            .chain(() -> roles.save(did, after))
                            .replaceWith(after);
                }));
    }

    Uni<Integer> delete(CommunityAccess.Access access, String name) {
        String did = access.community().did();
        return updates.changing(
                did,
                current -> roles.of(did).chain(all -> {
                    Role role = Roles.find(all, name)
                            .orElseThrow(
                                    () -> ApiException.notFound("role_not_found", "The community has no such role."));
                    requireMayChange(access, role);
                    if (current.community().collectionRules().stream().anyMatch(rule -> rule.names(role))) {
                        throw ApiException.conflict(
                                "role_in_use", "A collection's rule names this role. Change that first.");
                    }
                    return requireUnheld(did, role).chain(() -> roles.delete(did, role));
                }));
    }

    private Uni<Boolean> requireUnheld(String did, Role role) {
        return roles.isHeld(did, role).invoke(held -> {
            if (held) {
                throw ApiException.conflict("role_in_use", "Members hold this role. Give them another first.");
            }
        });
    }

    private static void requireMayChange(CommunityAccess.Access access, Role role) {
        if (Roles.find(Role.DEFAULTS, role.name()).isPresent()) {
            throw ApiException.conflict(
                    "built_in_role", "The role " + role.name() + " is built in, and stays as it is.");
        }
        access.permissions().requireMayDefine(role);
    }
}

package io.gatehouse.social.roles;

import io.gatehouse.common.errors.ApiException;
import org.jspecify.annotations.Nullable;

/**
 * What a caller may do in one community.
 *
 * @param did in whose name they act: the operator key acts in the community's own
 * @param role absent for anyone but a member
 */
public record CallerPermissions(String did, @Nullable Role role) {
    private static final Role OPERATOR = new Role("Operator", Role.OWNER.priority() - 1, Role.OWNER.permissions());

    static CallerPermissions ofOperator(String communityDid) {
        return new CallerPermissions(communityDid, OPERATOR);
    }

    public boolean allows(Permission permission) {
        return role != null && role.allows(permission);
    }

    public Role require(Permission permission) {
        if (role == null || !role.allows(permission)) {
            throw ApiException.forbidden(
                    "missing_permission",
                    "This needs the permission %s, which %s does not have."
                            .formatted(
                                    permission.wireName,
                                    role == null ? "someone who is not a member" : "the role " + role.name()));
        }
        return role;
    }

    /** Only a role below one's own, and only for someone below oneself. An Owner can name another, and step down. */
    public void requireMayAssign(Role wanted, String memberDid, Role held) {
        Role own = require(Permission.MANAGE_ROLES);
        if (!own.outranks(wanted) && !own.owns()) {
            throw outranked("The role %s can assign only roles below itself.".formatted(own.name()));
        }
        requireCovered(own, wanted);
        boolean unchanged = held.equals(wanted);
        if (!own.outranks(held) && !memberDid.equals(did) && !unchanged) {
            throw outranked("The role %s can change the role only of members below it.".formatted(own.name()));
        }
    }

    /** Nobody makes, changes or deletes a role that stands as high as their own, or allows more. */
    public void requireMayDefine(Role defined) {
        Role own = require(Permission.MANAGE_ROLES);
        if (!own.outranks(defined)) {
            throw outranked("The role %s can define only roles below itself.".formatted(own.name()));
        }
        requireCovered(own, defined);
    }

    /** Whether the caller holds that role, or one above it. */
    public boolean reaches(Role least) {
        return role != null && (role.equals(least) || role.outranks(least));
    }

    public void requireRank(Role least, String deed) {
        if (!reaches(least)) {
            throw outranked("Only the role %s, or one above it, can %s.".formatted(least.name(), deed));
        }
    }

    public void requireMayRemove(Role held, Permission permission) {
        Role own = require(permission);
        if (!own.outranks(held)) {
            throw outranked("The role %s can remove only members below it.".formatted(own.name()));
        }
    }

    private static void requireCovered(Role own, Role other) {
        if (!own.covers(other)) {
            throw outranked("The role %s cannot give permissions that it does not have.".formatted(own.name()));
        }
    }

    private static ApiException outranked(String sentence) {
        return ApiException.forbidden("rank_too_low", sentence);
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.restassured.response.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RolesAndRulesTest {
    private final Community community = Community.create("open").takingPosts().with(ANNA, BEN);

    @Test
    void aRoleOfTheCommunitysOwnGivesItsPermissionsAndGoesOnlyWhenUnused() {
        expect(200, define(OWNER, "Doorkeeper", 25, "manageMembers"));
        expect(200, community.assign(OWNER, ANNA, "doorkeeper"));

        assertThat(community.read("/roles").getList("roles.name"))
                .containsExactly("Owner", "Admin", "Moderator", "Doorkeeper", "Member");
        assertRefused(community.post(ANNA.request(), "one", "Hello"), 403, "missing_permission", "createPosts");
        expect(200, ANNA.request().delete(community.path("/members/" + BEN.did())));
        assertRefused(define(OWNER, "Doorkeeper", 15), 409, "role_in_use", "hold this role");
        assertRefused(delete("Doorkeeper"), 409, "role_in_use", "hold this role");

        expect(200, community.assign(OWNER, ANNA, "Member"));
        rule(Map.of("canRead", "Doorkeeper"));
        assertRefused(delete("Doorkeeper"), 409, "role_in_use", "rule");
        community.updated(Map.of("collectionRules", List.of()));
        expect(200, delete("Doorkeeper"));
        assertRefused(delete("Doorkeeper"), 404, "role_not_found", "no such role");
    }

    @Test
    void nobodyGainsByARoleThatTheyDefine() {
        expect(200, define(OWNER, "Clerk", 15, "manageRoles"));
        expect(200, community.assign(OWNER, ANNA, "Clerk"));

        assertRefused(define(BEN, "Helper", 40), 403, "missing_permission", "manageRoles");
        assertRefused(define(ANNA, "Clerk", 16, "manageRoles"), 403, "rank_too_low", "below itself");
        assertRefused(define(ANNA, "Helper", 40, "banUsers"), 403, "rank_too_low", "does not have");
        assertRefused(community.assign(ANNA, ANNA, "Moderator"), 403, "rank_too_low", "does not have");
        assertRefused(define(OWNER, "member", 30, "banUsers"), 409, "built_in_role", "Member");
        assertRefused(define(OWNER, "Helper", 40, "*"), 400, "invalid_request", "createPosts");
        assertRefused(define(OWNER, "Helper", 10), 400, "invalid_request", "priority");
    }

    @Test
    void aCollectionsRuleSaysWhoMayCreateReadChangeAndDelete() {
        expect(200, community.assign(OWNER, ANNA, "Moderator"));
        rule(Map.of("canCreate", "moderator", "canRead", "Member", "canUpdate", "Admin", "canDelete", "Owner"));
        String path = community.pathOfPost("one");
        var edit = Map.of("collection", POSTS, "rkey", "one", "record", Map.of("text", "Edited"));

        assertRefused(community.post(BEN.request(), "one", "Hello"), 403, "rank_too_low", "Moderator");
        expect(201, community.post(ANNA.request(), "one", "Hello"));

        String key = Api.registerApp().key();
        assertRefused(Api.withKey(key).get(path), 403, "rank_too_low", "Member");
        assertRefused(Api.withKey(key).get(community.path("/records/" + POSTS)), 403, "rank_too_low", "Member");
        expect(200, BEN.request().get(path));

        assertRefused(ANNA.request().body(edit).put(community.path("/records")), 403, "rank_too_low", "Admin");
        expect(200, community.assign(OWNER, ANNA, "Admin"));
        expect(200, ANNA.request().body(edit).put(community.path("/records")));

        assertRefused(ANNA.request().delete(path), 403, "rank_too_low", "Owner");
        expect(200, OWNER.request().delete(path));

        var unknown = Map.of("collectionRules", List.of(Map.of("collection", POSTS, "canRead", "King")));
        assertRefused(
                OWNER.request().body(unknown).put(community.path("")),
                400,
                "invalid_request",
                "collectionRules.canRead");
    }

    @Test
    void nobodyLiftsARuleThatIsAboveThemOrOpensAPrivateCommunityFromBelowAdmin() {
        expect(200, define(OWNER, "Helper", 90, "manageRoles"));
        expect(200, community.assign(OWNER, ANNA, "Helper"));
        expect(200, community.assign(OWNER, BEN, "Admin"));
        rule(Map.of("canRead", "Owner"));
        community.updated(Map.of("type", "private"));
        var noRules = Map.of("collectionRules", List.of());
        var sameRule = Map.of("collectionRules", List.of(Map.of("collection", POSTS, "canRead", "owner")));

        assertRefused(update(ANNA, noRules), 403, "rank_too_low", "Owner");
        assertRefused(update(BEN, noRules), 403, "rank_too_low", "Owner");
        assertRefused(update(ANNA, Map.of("type", "open")), 403, "rank_too_low", "Admin");

        expect(200, update(ANNA, sameRule));
        expect(200, update(BEN, Map.of("type", "open")));
        expect(200, update(OWNER, noRules));
    }

    private Response update(SignedInUser by, Map<String, ?> changes) {
        return by.request().body(changes).put(community.path(""));
    }

    private Response define(SignedInUser by, String role, int priority, String... permissions) {
        return by.request()
                .body(Map.of("priority", priority, "permissions", List.of(permissions)))
                .put(community.path("/roles/" + role));
    }

    private Response delete(String role) {
        return OWNER.request().delete(community.path("/roles/" + role));
    }

    private void rule(Map<String, String> roles) {
        var rule = new HashMap<>(roles);
        rule.put("collection", POSTS);
        community.updated(Map.of("collectionRules", List.of(rule)));
    }
}

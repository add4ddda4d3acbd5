package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItem;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MembershipTest {

    @Test
    void aJoinWritesBothRecordsAndTellsPartnersAndALeaveUndoesIt() {
        Community community = Community.create("open");
        try (var partner = new Partner("member.*").grantedBy(ANNA, "community.write")) {
            partner.as(ANNA)
                    .post(community.path("/members/join"))
                    .then()
                    .statusCode(200)
                    .body(
                            "member.status",
                            equalTo("active"),
                            "member.role",
                            equalTo("Member"),
                            "member.handle",
                            equalTo(ANNA.handle()));

            JsonNode claim = new Repo(ANNA.did())
                    .records(Repo.MEMBERSHIP, "community", community.did())
                    .get(0);
            JsonNode proof = community
                    .repo()
                    .records(Repo.PROOF, "memberDid", ANNA.did())
                    .get(0)
                    .path("value");
            assertThat(proof.path("cid").asText())
                    .startsWith("bafy")
                    .isEqualTo(claim.path("cid").asText());
            assertThat(proof.path("membershipRef")).isEqualTo(claim.path("uri"));
            JsonPath joined = partner.awaitEvent("member.joined", "data.memberDid", ANNA.did());
            assertThat(joined.getString("communityDid")).isEqualTo(community.did());
            assertThat(joined.getMap("data"))
                    .isEqualTo(Map.of("communityDid", community.did(), "memberDid", ANNA.did()));

            partner.as(ANNA).post(community.path("/members/leave")).then().statusCode(200);
            partner.as(ANNA).post(community.path("/members/leave")).then().statusCode(200);

            partner.awaitEvent("member.left", "data.memberDid", ANNA.did());
            assertThat(new Repo(ANNA.did()).records(Repo.MEMBERSHIP, "community", community.did()))
                    .isEmpty();
            assertThat(community.repo().only(Repo.PROOF).at("/value/memberDid").asText())
                    .isEqualTo(OWNER.did());
            assertThat(community.eventsAbout(ANNA)).containsExactly("member.joined", "member.left");
        }
    }

    @Test
    void adminsApproveRejectAndRemoveAndTheirReasonsStayWithThem() {
        Community community = Community.create("admin-approved");
        try (var home = new Partner("member.*");
                var other = new Partner("member.*")) {
            community.updated(Map.of("spaces", Map.of(home.id(), "room-7"))).with(ANNA, BEN);
            OWNER.request()
                    .get(community.path("/members/pending"))
                    .then()
                    .body("members.did", contains(BEN.did(), ANNA.did()));
            assertRefused(
                    ANNA.request().get(community.path("/members/pending")), 403, "missing_permission", "manageMembers");
            assertRefused(
                    ANNA.request().body(Map.of("memberDid", ANNA.did())).post(community.path("/members/approve")),
                    403,
                    "missing_permission",
                    "manageMembers");
            assertThat(community.repo().records(Repo.PROOF, "memberDid", ANNA.did()))
                    .isEmpty();

            OWNER.request()
                    .body(Map.of("memberDid", BEN.did(), "reason", "Sells weeds"))
                    .post(community.path("/members/reject"))
                    .then()
                    .statusCode(200);
            OWNER.request()
                    .body(Map.of("memberDid", ANNA.did()))
                    .post(community.path("/members/approve"))
                    .then()
                    .statusCode(200);
            assertThat(community.repo().records(Repo.PROOF, "memberDid", ANNA.did()))
                    .hasSize(1);
            OWNER.request()
                    .body(Map.of("reason", "Trampled the beds"))
                    .delete(community.path("/members/" + ANNA.did()))
                    .then()
                    .statusCode(200);

            assertThat(home.awaitEvent("member.rejected", "data.memberDid", BEN.did())
                            .getMap("data"))
                    .isEqualTo(
                            Map.of("communityDid", community.did(), "memberDid", BEN.did(), "rejectedBy", OWNER.did()));
            other.awaitEvent("member.approved", "data.approvedBy", OWNER.did());
            assertThat(other.awaitEvent("member.removed", "data.removedBy", OWNER.did())
                            .getMap("data"))
                    .containsOnlyKeys("communityDid", "memberDid", "removedBy");
            assertThat(Topics.await("events", community.did(), "member.rejected")
                            .json()
                            .getString("audience"))
                    .isEqualTo("app:" + home.id());
            assertThat(other.received("member.rejected")).isEmpty();
            assertThat(community.memberDids()).containsExactly(OWNER.did());
            assertThat(community.repo().records(Repo.PROOF, "memberDid", ANNA.did()))
                    .isEmpty();
            OWNER.request()
                    .get(community.path("/members/decisions"))
                    .then()
                    .body("decisions.reason", contains("Trampled the beds", null, "Sells weeds"));
            assertRefused(
                    OWNER.request().delete(community.path("/members/" + ANNA.did())),
                    404,
                    "member_not_found",
                    "not a member");
        }
    }

    @Test
    void rolesAreAssignedOnlyDownwardsAndAnOwnerAlwaysRemains() {
        Community community = Community.create("open").with(ANNA, BEN);
        community.assign(OWNER, ANNA, "moderator").then().statusCode(200).body("member.role", equalTo("Moderator"));
        ANNA.request()
                .get(community.path("/permissions"))
                .then()
                .body("role", equalTo("Moderator"), "permissions", hasItem("moderatePosts"));
        assertRefused(community.assign(ANNA, BEN, "Admin"), 403, "missing_permission", "manageRoles");

        community.assign(OWNER, ANNA, "Admin").then().statusCode(200);
        assertRefused(community.assign(ANNA, BEN, "Admin"), 403, "rank_too_low", "below itself");
        assertRefused(community.assign(ANNA, OWNER, "Member"), 403, "rank_too_low", "members below it");
        assertRefused(
                ANNA.request().delete(community.path("/members/" + OWNER.did())),
                403,
                "rank_too_low",
                "members below it");
        assertRefused(community.assign(ANNA, BEN, "King"), 400, "invalid_request", "Owner, Admin, Moderator, Member");
        assertThat(community.repo().only(Repo.ADMINS).findValuesAsText("did")).containsExactly(OWNER.did(), ANNA.did());

        assertRefused(OWNER.request().post(community.path("/members/leave")), 409, "last_owner", "another");
        assertRefused(community.assign(OWNER, OWNER, "Member"), 409, "last_owner", "another");
        assertThat(new Repo(OWNER.did()).records(Repo.MEMBERSHIP, "community", community.did()))
                .hasSize(1);
        community.assign(OWNER, BEN, "Owner").then().statusCode(200);
        OWNER.request().post(community.path("/members/leave")).then().statusCode(200);
        assertThat(community.repo().only(Repo.ADMINS).findValuesAsText("did")).containsExactly(BEN.did(), ANNA.did());
    }

    @Test
    void anAppJoinsForAUserOnlyWithTheirGrantAndTheirSession() {
        Community community = Community.create("open");
        SignedInUser user = SignedInUser.newcomer();
        String join = community.path("/members/join");
        try (var partner = new Partner();
                var reader = new Partner().grantedBy(user, "community.read")) {
            assertRefused(Api.withKey(partner.app.key()).post(join), 400, "missing_acting_user", "X-Acting-User");
            assertRefused(partner.as(user).post(join), 403, "missing_delegated_grant", "consent");
            assertRefused(reader.as(user).post(join), 403, "missing_capabilities", "community.participate");
            reader.as(user).get(community.path("")).then().statusCode(200);

            partner.grantedBy(user);
            user.request().post("/logout").then().statusCode(200);
            assertRefused(partner.as(user).post(join), 401, "sign_in_required", "sign in");
        }
        assertThat(community.memberDids()).containsExactly(OWNER.did());
        assertThat(new Repo(user.did()).records(Repo.MEMBERSHIP)).isEmpty();
    }

    @Test
    void theServicesOwnPortGivesNothingWithoutTheGatewaysJwt() {
        String service = Stack.shared().urls("GATEHOUSE_SOCIAL_URLS").get(0);
        String teamToken = given().auth()
                .preemptive()
                .basic(Stack.shared().env("GATEHOUSE_CLIENT_ID"), Stack.shared().env("GATEHOUSE_CLIENT_SECRET"))
                .formParam("grant_type", "client_credentials")
                .post(Stack.shared().url() + "/oauth/token")
                .path("access_token");

        given().header("X-Acting-User", ANNA.id())
                .get(service + Community.ALL)
                .then()
                .statusCode(401);
        given().header("Authorization", "Bearer " + teamToken)
                .get(service + Community.ALL)
                .then()
                .statusCode(403);
        given().get(Stack.shared().internalUrl() + "/internal/identities?name=" + ANNA.id())
                .then()
                .statusCode(401);
    }
}

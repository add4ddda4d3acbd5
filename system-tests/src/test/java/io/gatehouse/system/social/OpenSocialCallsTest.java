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
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The calls as Open Social's clients make them: with a key, and with the user in {@code userDid} or not at all. */
class OpenSocialCallsTest {
    private static Community community;

    @AutoClose
    private final Partner partner = new Partner().grantedBy(ANNA);

    @BeforeAll
    static void create() {
        community = Community.create("open").takingPosts().with(ANNA, BEN);
    }

    @Test
    void userDidInABodyOrAQueryNamesTheActingUser() {
        Response created = key().body(post("named", ANNA)).post(community.path("/records"));

        JsonPath answer = expect(201, created);
        assertThat(answer.getString("record.userDid")).isEqualTo(ANNA.did());
        assertThat(List.of("uri", "cid", "value"))
                .allMatch(field -> answer.get(field).equals(answer.get("record." + field)));
        assertThat(created.header("X-Ignored-Fields")).isNull();
        expect(200, key().queryParam("user_did", ANNA.did()).delete(community.pathOfPost("named")));
    }

    @Test
    void itNeedsThatUsersGrantAndTheHeaderOutranksIt() {
        assertRefused(
                key().body(post("forged", BEN)).post(community.path("/records")),
                403,
                "missing_delegated_grant",
                "consent");
        assertRefused(
                key().queryParam("userDid", BEN.did()).get("/users/me/memberships"),
                403,
                "missing_delegated_grant",
                "consent");
        assertRefused(
                key().queryParam("userDid", BEN.did()).body(post("two", ANNA)).post(community.path("/records")),
                400,
                "invalid_request",
                "twice");
        assertRefused(key().queryParam("userDid", "nobody").get(community.path("")), 400, "invalid_request", "userDid");

        for (RequestSpecification anna : List.of(partner.as(ANNA), ANNA.request())) {
            Response created = anna.body(post("own", BEN)).post(community.path("/records"));
            assertThat(expect(201, created).getString("record.userDid")).isEqualTo(ANNA.did());
            assertThat(created.header("X-Ignored-Fields")).isEqualTo("userDid");
        }
    }

    @Test
    void itMeansNothingOnARouteThatDoesNotTurnItOn() {
        assertRefused(
                key().queryParam("userDid", ANNA.did()).get(Social.API + "/profiles/me"),
                400,
                "missing_acting_user",
                "X-Acting-User");
    }

    @Test
    void aKeyAloneReadsWhatIsPublicAndNothingElse() {
        expect(201, community.post(BEN.request(), "public", "Hello"));

        assertThat(expect(200, key().get(community.pathOfPost("public"))).getString("value.text"))
                .isEqualTo("Hello");
        assertThat(expect(200, key().get(community.path(""))).getMap("community"))
                .doesNotContainKey("membership");
        expect(200, key().get(Community.ALL));
        for (String rest : List.of("/members/pending", "/members/decisions", "/bans", "/invitations")) {
            assertRefused(key().get(community.path(rest)), 403, "missing_permission", "not a member");
        }
        assertRefused(key().delete(community.pathOfPost("public")), 400, "missing_acting_user", "userDid");
        assertRefused(key().get("/users/me/memberships"), 400, "missing_acting_user", "userDid");
        String withoutRights =
                Api.registerApp(Map.of("capabilities", List.of("app.read"))).key();
        assertRefused(
                Api.withKey(withoutRights).get(community.path("")), 403, "missing_capabilities", "community.read");
    }

    @Test
    void membersAreSearchedCountedAndMarkedAsAdmins() {
        JsonPath page = expect(200, key().queryParam("limit", 1).get(community.path("/members")));
        assertThat(List.of(page.getList("members").size(), page.getInt("total")))
                .containsExactly(1, 3);

        JsonPath found = expect(
                200,
                key().queryParam("search", OWNER.handle().toUpperCase(Locale.ROOT))
                        .get(community.path("/members")));
        assertThat(found.getInt("total")).isOne();
        assertThat(found.getMap("members[0]")).containsAllEntriesOf(Map.of("did", OWNER.did(), "isAdmin", true));
    }

    @Test
    void aMembershipIsCheckedAndListed() {
        Community asked = Community.create("admin-approved").with(ANNA);

        assertThat(check(key(), community, ANNA))
                .isEqualTo(Map.of("isMember", true, "isAdmin", false, "isPending", false));
        assertThat(check(key(), asked, ANNA)).isEqualTo(Map.of("isMember", false, "isAdmin", false, "isPending", true));
        assertThat(check(BEN.request(), asked, ANNA)).containsEntry("isPending", false);
        assertThat(check(BEN.request(), asked, OWNER)).containsEntry("isAdmin", true);
        assertThat(expect(200, key().queryParam("userDid", ANNA.did()).get("/users/me/memberships"))
                        .getMap("memberships[0]"))
                .containsAllEntriesOf(Map.of("communityDid", asked.did(), "status", "pending"));
    }

    private RequestSpecification key() {
        return Api.withKey(partner.app.key());
    }

    private static Map<String, Object> check(RequestSpecification caller, Community in, SignedInUser user) {
        return expect(200, caller.body(Map.of("userDid", user.did())).post(in.path("/membership/check")))
                .getMap("");
    }

    private static Map<String, Object> post(String rkey, SignedInUser user) {
        return Map.of("userDid", user.did(), "collection", POSTS, "rkey", rkey, "record", Map.of("text", "Hello"));
    }
}

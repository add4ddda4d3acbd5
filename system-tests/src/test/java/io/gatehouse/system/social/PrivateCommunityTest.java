package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PrivateCommunityTest {
    private static final String MEMBERSHIPS = "/users/me/memberships";

    @Test
    void itIsThereOnlyForThoseWhoAreInvitedAndItsInsideOnlyForMembers() {
        Community community = Community.create("private").takingPosts();
        expect(201, community.post(OWNER.request(), "one", "Hello"));
        String key = Api.registerApp().key();
        for (String rest : List.of("", "/members", "/roles", "/permissions", "/records/" + POSTS)) {
            expect(404, ANNA.request().get(community.path(rest)));
            expect(404, Api.withKey(key).get(community.path(rest)));
        }
        assertRefused(community.join(ANNA), 404, "community_not_found", "no such community");
        assertThat(found(community)).isEmpty();

        expect(200, community.list(OWNER, "invitations", ANNA.handle()));
        assertThat(community.read("/invitations").getList("invitations.memberDid"))
                .containsExactly(ANNA.did());
        assertThat(expect(200, ANNA.request().get(MEMBERSHIPS + "/invitations")).getList("communities.did"))
                .contains(community.did());
        expect(200, ANNA.request().get(community.path("")));
        assertRefused(ANNA.request().get(community.pathOfPost("one")), 403, "missing_permission", "Only members");

        assertThat(community.with(ANNA).roleOf(ANNA.did())).isEqualTo("Member");
        expect(200, ANNA.request().get(community.pathOfPost("one")));
        assertThat(expect(200, ANNA.request().get(MEMBERSHIPS)).getList("memberships.communityDid"))
                .contains(community.did());

        expect(200, ANNA.request().post(community.path("/members/leave")));
        expect(404, community.join(ANNA));
    }

    @Test
    void someoneWhoIsOnlyInvitedSeesItsAvatarAndNoOtherFile() {
        Community community = Community.create("private").takingPosts();
        String blobs = Community.ALL + "/blobs/" + community.did();
        JsonPath avatar = expect(
                201,
                OWNER.request().contentType("image/png").body(Social.picture(4)).post(blobs));
        JsonPath attached = expect(
                201,
                OWNER.request().contentType("image/png").body(Social.picture(5)).post(blobs));
        community.updated(Map.of("avatar", avatar.get("blob")));
        var post = Map.of("collection", POSTS, "record", Map.of("image", attached.get("blob")));
        expect(201, OWNER.request().body(post).post(community.path("/records")));
        expect(200, community.list(OWNER, "invitations", ANNA.did()));

        ANNA.request().get(avatar.getString("url")).then().statusCode(200);
        assertRefused(ANNA.request().get(attached.getString("url")), 403, "missing_permission", "Only members");
        OWNER.request().get(attached.getString("url")).then().statusCode(200);
    }

    @Test
    void anInvitationCanBeDeclinedOrWithdrawn() {
        Community community = Community.create("private");
        expect(200, community.list(OWNER, "invitations", ANNA.did()));
        expect(200, community.list(OWNER, "invitations", BEN.did()));

        expect(200, ANNA.request().post(community.path("/members/leave")));
        expect(200, OWNER.request().delete(community.path("/invitations/" + BEN.did())));

        expect(404, community.join(ANNA));
        expect(404, community.join(BEN));
    }

    @Test
    void itsEventsGoOnlyToItsOwnApps() {
        Api.App app = Api.registerApp();
        Community community =
                Community.create("private").takingPosts().updated(Map.of("spaces", Map.of(app.id(), "room-7")));

        expect(201, community.post(OWNER.request(), "one", "Hello"));

        assertThat(community.events())
                .extracting(event -> event.getString("audience"))
                .containsExactly(app.audience());
    }

    /** That release reads and writes no other table of communities. */
    @Test
    void itIsNeverInTheTableThatThePreviousReleaseServes() {
        Community community = Community.create("open").takingPosts().with(ANNA);
        String served = "SELECT 1 FROM social.communities WHERE did = ?";

        community.updated(Map.of("type", "private"));
        Database.sql(
                "INSERT INTO social.communities (did, id, handle, display_name, type, created_at) VALUES (?, gen_random_uuid(), 'a.test', 'Again', 'open', now())",
                community.did());
        assertThat(Database.sql(served, community.did())).isEmpty();
        assertThat(found(community)).isEmpty();
        expect(201, community.post(ANNA.request(), "one", "Hello"));

        community.updated(Map.of("type", "open"));
        assertThat(Database.sql(served, community.did())).hasSize(1);
        assertThat(found(community)).containsExactly(community.did());
        expect(200, BEN.request().get(community.pathOfPost("one")));
    }

    private static List<String> found(Community community) {
        return BEN.request()
                .queryParam("query", community.did())
                .get(Community.ALL)
                .path("communities.did");
    }
}

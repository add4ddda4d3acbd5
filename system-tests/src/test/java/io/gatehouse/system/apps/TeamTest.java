package io.gatehouse.system.apps;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TeamTest {

    private final OwnedApp owned = OwnedApp.register(Map.of());
    private final SignedInUser owner = owned.owner();
    private final String app = owned.path();
    private final String members = owned.members();
    private final String webhooks = "/api/v1/webhooks?appId=" + owned.app().id();

    @Test
    void anInviteeHasNoAccessUntilTheyAcceptAndNoneOnceTheyAreRemoved() {
        SignedInUser guest = SignedInUser.newcomer();

        JsonPath invited = expect(201, owned.invite(" @" + guest.handle().toUpperCase(Locale.ROOT), "developer"));

        assertThat(invited.<String, Object>getMap("member"))
                .containsAllEntriesOf(Map.of(
                        "userId", guest.id(), "did", guest.did(), "handle", guest.handle(), "status", "invited"));
        assertThat(statusesFor(guest)).containsOnly(404);
        assertThat(listOf(guest, "/users/me/invitations", "invitations.appId"))
                .containsExactly(owned.app().id());
        assertThat(listOf(guest, "/api/v1/apps", "apps")).isEmpty();
        refused(404, "invitation_not_found", SignedInUser.bob().request().post(members + "/accept"));
        refused(404, "invitation_not_found", guest.request().post("/api/v1/apps/absent/members/accept"));

        expect(200, guest.request().post(members + "/accept"));

        assertThat(statusesFor(guest)).containsOnly(200);
        assertThat(listOf(guest, "/api/v1/apps", "apps.role")).containsExactly("developer");
        assertThat(listOf(guest, members, "members.handle")).containsExactly(owner.handle(), guest.handle());
        assertThat(listOf(guest, "/users/me/invitations", "invitations")).isEmpty();
        refused(409, "already_member", owned.invite(guest.did(), "owner"));

        expect(200, owner.request().delete(members + "/{user}", guest.did()));

        assertThat(statusesFor(guest)).containsOnly(404);
        refused(404, "invitation_not_found", guest.request().post(members + "/accept"));
        refused(404, "member_not_found", owner.request().delete(members + "/" + guest.id()));
    }

    @Test
    void aDeveloperManagesKeysAndWebhooksButNeitherTheAppNorItsTeam() {
        SignedInUser developer = owned.add("developer");

        expect(201, developer.request().body(Map.of("name", "Job")).post(app + "/keys"));
        expect(200, developer.request().post(app + "/rotate-key"));
        expect(
                201,
                developer
                        .request()
                        .body(Map.of("url", "http://127.0.0.1:1/hook", "events", List.of("member.joined")))
                        .post(webhooks));
        for (Response answer : List.of(
                developer.request().delete(app),
                developer.request().post(app + "/revoke"),
                developer.request().post(app + "/reactivate"),
                developer.request().body(Map.of("scopes", List.of())).put(app),
                developer
                        .request()
                        .body(Map.of("user", "bob.test", "role", "developer"))
                        .post(members),
                developer.request().body(Map.of("role", "owner")).put(members + "/me"),
                developer.request().delete(members + "/" + owner.id()))) {
            refused(403, "owner_required", answer);
        }
        expect(200, developer.request().delete(members + "/me"));

        JsonPath log = expect(200, owner.request().get(app + "/audit"));
        assertThat(log.<String>getList("entries.findAll { it.actor == 'user:%s' }.action".formatted(developer.id())))
                .containsExactly("member.left", "webhook.created", "token.rotated", "token.issued", "member.accepted");
        assertThat(log.getString("entries.find { it.action == 'member.invited' }.details.members.to[0].did"))
                .isEqualTo(developer.did());
    }

    @Test
    void aKeyThatADeveloperGotCannotEndTheAppEvenAfterTheyLeft() {
        SignedInUser developer = owned.add("developer");
        String key = expect(200, developer.request().post(app + "/rotate-key")).getString("apiKey");
        expect(200, developer.request().delete(members + "/me"));

        refused(403, "owner_required", withKey(key).post(app + "/revoke"));
        refused(
                403,
                "owner_required",
                withKey(key)
                        .post("/protocol/apps/{id}/token/revoke", owned.app().id()));

        expect(200, withKey(key).post("/api/v1/apps/verify"));
        expect(200, owner.request().post(app + "/revoke"));
    }

    @Test
    void theAppIsHandedOverAndItsLastOwnerStays() {
        SignedInUser heir = owned.add("developer");
        refused(409, "last_owner", owner.request().delete(members + "/me"));
        refused(409, "last_owner", asOperator().delete(members + "/" + owner.id()));

        expect(200, owner.request().body(Map.of("role", "owner")).put(members + "/" + heir.id()));
        expect(200, owner.request().delete(members + "/me"));

        assertThat(statusesFor(owner)).containsOnly(404);
        assertThat(expect(200, heir.request().get(app)).getString("app.ownerUserId"))
                .isEqualTo(heir.id());
        expect(200, heir.request().delete(app));
    }

    @Test
    void ofTwoOwnersWhoLeaveAtOnceOneStays() {
        List<SignedInUser> owners = List.of(owner, owned.add("owner"));
        assertThat(expect(
                                200,
                                asOperator()
                                        .get("/api/v1/admin/apps?ownerUserId="
                                                + owners.get(1).id()))
                        .getList("apps.appId"))
                .containsExactly(owned.app().id());

        assertThat(AtOnce.call(
                        2,
                        each -> owners.get(each)
                                .request()
                                .delete(members + "/me")
                                .statusCode()))
                .containsExactlyInAnyOrder(200, 409);
    }

    @Test
    void whoeverClaimedAnAppCannotClaimItBack() {
        String id = "claimed." + UUID.randomUUID();
        String claimed = "/api/v1/apps/" + id;
        SignedInUser heir = SignedInUser.newcomer();
        expect(
                201,
                anonymous()
                        .body(Map.of(
                                "registration",
                                        Map.of(
                                                "appId",
                                                id,
                                                "name",
                                                "Claimed",
                                                "ownerUserId",
                                                owner.did(),
                                                "capabilities",
                                                Map.of()),
                                "manifest", Map.of("manifestId", id, "appId", id, "name", "Claimed", "version", "1")))
                        .post("/protocol/apps/register"));
        expect(200, owner.request().post(claimed + "/claim"));
        expect(
                201,
                owner.request()
                        .body(Map.of("user", heir.did(), "role", "owner"))
                        .post(claimed + "/members"));
        expect(200, heir.request().post(claimed + "/members/accept"));

        expect(200, heir.request().delete(claimed + "/members/" + owner.id()));

        refused(404, "app_not_found", owner.request().post(claimed + "/claim"));
    }

    @Test
    void someoneWhoHasNeverSignedInIsInvitedAndABadNameIsExplained() {
        PdsAccount stranger = PdsAccount.create();

        assertThat(expect(
                                201,
                                owner.request()
                                        .body(Map.of("User", stranger.did(), "role", "owner"))
                                        .post(members))
                        .getString("member.handle"))
                .isEqualTo(stranger.handle());

        for (String name : List.of(
                "", "alice", "alice@example.com", "https://example.com", "nobody-has-this.test", "did:nothing")) {
            expect(400, owned.invite(name, "developer"));
        }
        assertThat(refused(400, "invalid_request", owned.invite("bob.test", "admin")))
                .contains("role", "developer");
        assertThat(refused(400, "invalid_request", owner.request().delete(members + "/bob.test")))
                .contains("UUID or DID");
        expect(400, owner.request().body("{\"user\": ").post(members));
    }

    @Test
    void aRemovalThatAServiceMissedIsNotConfirmedAndCanBeRepeated() {
        SignedInUser developer = owned.add("developer");

        try (Stack.Outage ignored = Database.refuse(
                "webhook.apps", "app_id = '%s'".formatted(owned.app().id()))) {
            refused(503, "not_yet_enforced", owner.request().delete(members + "/" + developer.id()));
        }

        refused(404, "member_not_found", owner.request().delete(members + "/" + developer.id()));
        assertThat(statusesFor(developer)).containsOnly(404);
    }

    @Test
    void aRemovalThatTheRegistryLostInAFailoverStaysInForce() {
        SignedInUser developer = owned.add("developer");
        String id = owned.app().id();
        Map<String, Object> before = Database.sql("SELECT team, version FROM registry.apps WHERE app_id = ?", id)
                .get(0);
        expect(200, owner.request().delete(members + "/" + developer.id()));

        Database.sql(
                "UPDATE registry.apps SET team = ?, version = ?, updated_at = now() - interval '1 minute' WHERE app_id = ?",
                before.get("team"),
                before.get("version"),
                id);

        await().untilAsserted(() -> {
            Database.sql("UPDATE registry.reconciliations SET turn_at = now() WHERE kind = 'apps' AND after IS NULL");
            assertThat(statusesFor(developer)).containsOnly(404);
        });
        assertThat(statusesFor(owner)).containsOnly(200);
    }

    @Test
    void theTeamIsInTheAppsEventsButNotUnderTheProtocol() {
        SignedInUser developer = owned.add("developer");
        String key = owned.app().key();
        Keys.limit(owned.app(), 100_000, 60_000);

        await().untilAsserted(() ->
                assertThat(withKey(key).get("/api/v1/events").asString()).contains(developer.id()));

        assertThat(expect(
                                200,
                                withKey(key)
                                        .get(
                                                "/protocol/apps/{id}/events/replay",
                                                owned.app().id()))
                        .prettify())
                .contains("app.updated", "rateLimit")
                .doesNotContain("members", developer.id());
    }

    /** Of each service that keeps the team. */
    private List<Integer> statusesFor(SignedInUser user) {
        return Stream.of(app, members, app + "/keys", webhooks)
                .map(path -> user.request().get(path).statusCode())
                .toList();
    }

    private static List<Object> listOf(SignedInUser user, String path, String field) {
        return expect(200, user.request().get(path)).getList(field);
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What other clients have put in a community's repository stays there. */
class AdoptionTest {
    private static final String THEN = "2024-05-01T10:00:00Z";

    private final PdsAccount account = PdsAccount.create();

    @Test
    void anExistingCommunityKeepsItsProfileAndBringsItsAdminsMembersAndRecords() {
        Object avatar = account.withPassword()
                .contentType("image/png")
                .body(Social.picture(4))
                .post("/xrpc/com.atproto.repo.uploadBlob")
                .path("blob");
        account.put(
                Repo.PROFILE,
                "self",
                Map.of(
                        "displayName",
                        "Here first",
                        "guidelines",
                        "Be kind",
                        "avatar",
                        avatar,
                        "pronouns",
                        "we",
                        "createdAt",
                        THEN));
        var admin = Map.of("did", ANNA.did(), "permissions", List.of("post"), "addedAt", THEN);
        account.put(Repo.ADMINS, "self", Map.of("admins", List.of(admin), "note", "Kept"));
        String claim = BEN.account()
                .put(
                        Repo.MEMBERSHIP,
                        UUID.randomUUID().toString(),
                        Map.of("community", account.did(), "joinedAt", THEN));
        account.put(Repo.PROOF, "3kaaaaaaaaaa2", Map.of("memberDid", BEN.did(), "cid", claim, "confirmedAt", THEN));
        account.put(POSTS, "old", Map.of("text", "From before"));
        JsonNode profile = Repo.of(account).only(Repo.PROFILE);

        Community community =
                Community.create(account, OWNER.request(), Map.of()).settled();

        assertThat(community.repo().only(Repo.PROFILE)).isEqualTo(profile);
        assertThat(Stream.of(OWNER, ANNA, BEN).map(user -> community.roleOf(user.did())))
                .containsExactly("Owner", "Admin", "Member");
        assertThat(community.read("/members").getList("members.handle")).contains(ANNA.handle(), BEN.handle());
        assertThat(community.read("/records/" + POSTS).getList("records.value.text"))
                .containsExactly("From before");
        JsonNode admins = community.repo().only(Repo.ADMINS).path("value");
        assertThat(admins.path("note").asText()).isEqualTo("Kept");
        assertThat(admins.at("/admins/1")).isEqualTo(new ObjectMapper().valueToTree(admin));

        community.updated(Map.of("displayName", "Renamed")).with(BEN);

        assertThat(community.repo().only(Repo.PROFILE).path("value"))
                .isEqualTo(profile.path("value").<ObjectNode>deepCopy().put("displayName", "Renamed"));
        OWNER.request()
                .get(community.read("").getString("community.avatarUrl"))
                .then()
                .statusCode(200);
        assertThat(community.repo().uriOf(Repo.PROOF, "memberDid", BEN.did())).endsWith("/3kaaaaaaaaaa2");
        assertThat(Repo.of(BEN.account()).records(Repo.MEMBERSHIP, "community", account.did()))
                .hasSize(1);
    }

    @Test
    void oneThatIsOpenIsNotListedForSomeoneWhoAskedForAPrivateOne() {
        account.put(Repo.PROFILE, "self", Map.of("displayName", "Here first", "type", "open", "createdAt", THEN));
        var wanted = Map.of(
                "did", account.did(), "appPassword", account.password(), "displayName", "Ours", "type", "private");

        assertRefused(OWNER.request().body(wanted).post(Community.ALL), 409, "profile_not_private", "open");

        expect(404, OWNER.request().get(Community.ALL + "/" + account.did()));
        expect(
                201,
                OWNER.request()
                        .body(Map.of(
                                "did",
                                account.did(),
                                "appPassword",
                                account.password(),
                                "displayName",
                                "Ours",
                                "type",
                                "open"))
                        .post(Community.ALL));
    }

    @Test
    void aWriteThatComesBetweenOurReadAndOursIsKept() {
        try (var pds = new PdsProxy()) {
            Community community =
                    Community.create(account, Api.asOperator(), Map.of("owner", OWNER.did(), "pdsUrl", pds.url()));
            var first = new AtomicBoolean(true);
            pds.answerBy("putRecord", request -> {
                if (first.getAndSet(false)) {
                    account.put(Repo.PROFILE, "self", Map.of("displayName", "Theirs", "guidelines", "Be quick"));
                }
                return PdsProxy.forward(request);
            });

            community.updated(Map.of("description", "Ours"));

            JsonNode profile = community.repo().only(Repo.PROFILE).path("value");
            assertThat(Stream.of("displayName", "guidelines", "description")
                            .map(field -> profile.path(field).asText()))
                    .containsExactly("Theirs", "Be quick", "Ours");
        }
    }

    @Test
    void deletingACommunityLeavesItsRepositoryFromWhichItCanBeAdoptedAgain() {
        Community community = Community.create(account, OWNER.request(), Map.of())
                .takingPosts()
                .with(ANNA, BEN);
        expect(201, community.post(ANNA.request(), "one", "Hello"));
        expect(200, community.assign(OWNER, ANNA, "Admin"));
        assertRefused(ANNA.request().delete(community.path("")), 403, "missing_permission", "Owner");
        String revision = community.repo().revision();

        expect(200, OWNER.request().delete(community.path("")));

        expect(404, OWNER.request().get(community.path("")));
        expect(404, Api.asOperator().get(community.pathOfPost("one")));
        assertThat(community.events())
                .last()
                .extracting(event -> event.getString("type"))
                .isEqualTo("community.deleted");
        assertThat(Database.sql("SELECT 1 FROM social.community_accounts WHERE did = ?", account.did()))
                .isEmpty();
        for (String table : List.of("members", "records", "proofs", "roles")) {
            await(table)
                    .until(() -> Database.sql(
                                    "SELECT 1 FROM social." + table + " WHERE community_did = ?", account.did())
                            .isEmpty());
        }
        expect(200, BEN.request().post(community.path("/members/leave")));
        assertThat(community.repo().revision()).isEqualTo(revision);

        expect(201, community.bootstrap(OWNER.request(), Map.of()));
        assertThat(community.settled().memberDids()).containsExactlyInAnyOrder(OWNER.did(), ANNA.did());
        expect(200, ANNA.request().get(community.pathOfPost("one")));
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Other clients write to the same repositories, and the PDS's event stream tells of it. */
class EditsElsewhereTest {

    @Test
    void aRecordThatIsMadeChangedAndDeletedElsewhereFollowsWithItsEvents() {
        Community community = Community.create("open");
        String path = community.pathOfPost("theirs");

        for (String text : List.of("First", "Second")) {
            String cid = community.account().put(POSTS, "theirs", Map.of("text", text));
            await().untilAsserted(() -> OWNER.request()
                    .get(path)
                    .then()
                    .body(
                            "cid",
                            equalTo(cid),
                            "value.text",
                            equalTo(text),
                            "record.userDid",
                            equalTo(community.did())));
        }
        community.account().delete(community.repo().uriOf(POSTS, "text", "Second"));
        await().until(() -> OWNER.request().get(path).statusCode() == 404);

        assertThat(community.eventsWith("rkey", "theirs"))
                .containsExactly("record.created", "record.updated", "record.deleted");
    }

    @Test
    void ourOwnWritesComeBackAsHintsAndCauseNoSecondEvent() {
        Community community = Community.create("open").takingPosts().with(ANNA).updated(Map.of("description", "Leeks"));
        expect(201, community.post(ANNA.request(), "one", "Hello"));

        community.settled();

        assertThat(community.eventsWith("rkey", "one")).containsExactly("record.created");
        assertThat(community.eventsAbout(ANNA)).containsExactly("member.joined");
        assertThat(community.eventsWith("accountStatus", "active")).containsExactly("community.updated");
    }

    @Test
    void aProfileThatIsChangedElsewhereFollows() {
        Community community = Community.create("open");

        community
                .account()
                .put(
                        Repo.PROFILE,
                        "self",
                        Map.of("displayName", "Renamed", "guidelines", "Be kind", "type", "admin-approved"));

        await().until(() ->
                community.read("").getString("community.displayName").equals("Renamed"));
        assertThat(community.read("").getString("community.guidelines")).isEqualTo("Be kind");
        assertThat(expect(200, community.join(ANNA)).getString("member.status")).isEqualTo("pending");
        assertThat(community.eventsWith("accountStatus", "active")).containsExactly("community.updated");
    }

    @Test
    void aMemberWhoDeletesTheirRecordHasLeftAndAJoinWritesItAgain() {
        Community community = Community.create("open").with(ANNA);
        Repo own = Repo.of(ANNA.account());

        ANNA.account().delete(own.uriOf(Repo.MEMBERSHIP, "community", community.did()));
        await().until(() ->
                community.repo().records(Repo.PROOF, "memberDid", ANNA.did()).isEmpty());
        assertThat(community.memberDids()).containsExactly(OWNER.did());

        community.with(ANNA);
        String claim = own.uriOf(Repo.MEMBERSHIP, "community", community.did());
        assertThat(List.of(claim, community.repo().uriOf(Repo.PROOF, "membershipRef", claim)))
                .allMatch(uri -> uri.matches(".*/[2-7a-j][2-7a-z]{12}"), "has a TID as its key");
        assertThat(community.eventsAbout(ANNA)).containsExactly("member.joined", "member.left", "member.joined");
    }

    @Test
    void theLastOwnerStaysWithoutTheirRecordsAndAJoinMendsBoth() {
        Community community = Community.create("admin-approved");
        Repo own = Repo.of(OWNER.account());

        OWNER.account().delete(own.uriOf(Repo.MEMBERSHIP, "community", community.did()));
        community.account().delete(community.repo().uriOf(Repo.PROOF, "memberDid", OWNER.did()));
        assertThat(community.settled().roleOf(OWNER.did())).isEqualTo("Owner");

        community.with(OWNER);
        assertThat(community.repo().only(Repo.PROOF).at("/value/membershipRef").asText())
                .isEqualTo(own.uriOf(Repo.MEMBERSHIP, "community", community.did()));
        assertThat(community.eventsAbout(OWNER)).containsExactly("member.joined");
    }

    @Test
    void aProofThatIsWrittenElsewhereApprovesAndOneThatIsDeletedRemoves() {
        Community community = Community.create("admin-approved").with(ANNA);

        community.account().put(Repo.PROOF, "3kaaaaaaaaaa2", Map.of("memberDid", ANNA.did()));
        community.account().put(Repo.PROOF, "3kaaaaaaaaab2", Map.of("memberDid", BEN.did()));
        await().until(() -> "Member".equals(community.roleOf(ANNA.did())));
        assertThat(community.settled().memberDids()).as("Ben never asked").doesNotContain(BEN.did());

        community.account().delete(community.repo().uriOf(Repo.PROOF, "memberDid", ANNA.did()));
        await().until(() -> community.roleOf(ANNA.did()) == null);
        assertThat(community.eventsAbout(ANNA)).containsExactly("member.approved", "member.removed");
        assertThat(expect(200, community.join(ANNA)).getString("member.status")).isEqualTo("pending");
    }

    @Test
    void theAdminsRecordGivesAndTakesTheRole() {
        Community community = Community.create("open").with(ANNA);

        community.account().put(Repo.ADMINS, "self", Map.of("admins", List.of(OWNER.did(), ANNA.did())));
        await().until(() -> "Admin".equals(community.roleOf(ANNA.did())));

        community.account().put(Repo.ADMINS, "self", Map.of("admins", List.of()));
        await().until(() -> "Member".equals(community.roleOf(ANNA.did())));
        assertThat(community.settled().roleOf(OWNER.did())).isEqualTo("Owner");
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.signin.AccountHost;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Accounts move, change their handles, and go away, at the reference PDS. */
class AccountChangesTest {
    private static AccountHost host;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        host = new AccountHost(folder);
    }

    @AfterAll
    static void stop() throws IOException {
        host.close();
    }

    @Test
    void nothingIsWrittenToThePdsThatACommunityHasLeft() {
        Community old = hosted().with(ANNA);
        expect(201, old.post(ANNA.request(), "before", "Hello"));
        String revision = old.repo().revision();

        var moved = new Community(host.move(old.account()));
        // A check in the middle of the move finds the account not yet active, and hides the community for a moment.
        await().untilAsserted(() -> {
            assertRefused(old.post(ANNA.request(), "after", "Hello"), 409, "community_locked_out", "new app password");
            assertRefused(old.join(BEN), 409, "community_locked_out", "moved");
        });
        assertThat(old.repo().revision()).isEqualTo(revision);

        old.account().deactivate();
        expect(200, moved.bootstrap(OWNER.request(), Map.of()));
        expect(201, moved.post(ANNA.request(), "after", "Hello"));
        assertThat(moved.repo().records(POSTS)).hasSize(2);
        assertThat(moved.settled().memberDids()).containsExactly(ANNA.did(), OWNER.did());
        assertThat(moved.read("/records/" + POSTS).getList("records.userDid")).containsExactly(ANNA.did(), ANNA.did());
    }

    @Test
    void nothingIsWrittenToThePdsThatAUserHasLeft() {
        SignedInUser user = SignedInUser.of(host.newAccount());
        Community first = Community.create("open").with(user);
        Community second = Community.create("open");
        String revision = Repo.of(user.account()).revision();

        PdsAccount moved = host.move(user.account());
        assertRefused(second.join(user), 401, "sign_in_required", "sign in");
        assertThat(Repo.of(user.account()).revision()).isEqualTo(revision);

        user.account().deactivate();
        second.with(SignedInUser.of(moved));
        assertThat(Repo.of(moved).records(Repo.MEMBERSHIP)).hasSize(2);
        assertThat(first.settled().memberDids()).contains(user.did());
    }

    @Test
    void aCommunityThatIsTakenDownIsHiddenAndComesBackWhole() {
        Community community = hosted().with(ANNA, BEN);
        expect(201, community.post(ANNA.request(), "one", "Hello"));

        host.setTakenDown(community.account(), true);
        assertThat(community.post(ANNA.request(), "two", "Hello").statusCode()).isIn(400, 404, 409);
        awaitHidden(community, "takendown");
        expect(200, BEN.request().post(community.path("/members/leave")));

        host.setTakenDown(community.account(), false);
        awaitServed(community);
        expect(201, community.post(ANNA.request(), "two", "Hello"));
        await().until(() ->
                community.repo().records(Repo.PROOF, "memberDid", BEN.did()).isEmpty());
        assertThat(community.settled().memberDids()).containsExactly(ANNA.did(), OWNER.did());
        assertThat(statusesOf(community)).containsExactly("takendown", "active");
    }

    @Test
    void aCommunityThatIsDeactivatedIsHiddenAndComesBack() {
        Community community = Community.create("open").takingPosts().with(ANNA);
        expect(201, community.post(ANNA.request(), "one", "Hello"));

        community.account().deactivate();
        awaitHidden(community, "deactivated");

        community.account().activate();
        awaitServed(community);
        assertThat(community.settled().memberDids()).containsExactly(ANNA.did(), OWNER.did());
    }

    @Test
    void aCommunityWhoseAccountIsDeletedIsNotServedAndCanBeLeft() {
        Community community = hosted().with(ANNA);
        expect(201, community.post(ANNA.request(), "one", "Hello"));

        host.delete(community.account());
        awaitHidden(community, "deleted");

        for (SignedInUser member : List.of(ANNA, OWNER)) {
            expect(200, member.request().post(community.path("/members/leave")));
            assertThat(Repo.of(member.account()).records(Repo.MEMBERSHIP, "community", community.did()))
                    .isEmpty();
        }
        expect(200, Api.asOperator().delete(community.path("")));
    }

    @Test
    void aMemberIsListedOnlyWhileTheirAccountIsActiveAndKeepsTheirRole() {
        SignedInUser user = SignedInUser.of(host.newAccount());
        Community community = Community.create("open").with(user);
        expect(200, community.assign(OWNER, user, "Moderator"));

        host.setTakenDown(user.account(), true);
        await().until(() -> community.roleOf(user.did()) == null);
        assertThat(community.read("/members").getInt("total")).isOne();

        host.setTakenDown(user.account(), false);
        await().until(() -> "Moderator".equals(community.roleOf(user.did())));

        host.delete(user.account());
        await().until(() -> community.roleOf(user.did()) == null);
        assertThat(community.events())
                .filteredOn(event -> event.getString("type").equals("member.updated"))
                .extracting(event -> event.getString("data.accountStatus"))
                .containsExactly("active", "takendown", "active", "deleted");
    }

    @Test
    void aHandleFollowsItsAccountAndNeverNamesTwoMembers() {
        SignedInUser first = SignedInUser.newcomer();
        SignedInUser second = SignedInUser.newcomer();
        Community community = Community.create("open").with(first, second);
        String renamed = PdsAccount.newHandle();
        String ofCommunity = PdsAccount.newHandle();

        first.account().call("identity.updateHandle", Map.of("handle", renamed));
        second.account().call("identity.updateHandle", Map.of("handle", first.handle()));
        community.account().call("identity.updateHandle", Map.of("handle", ofCommunity));

        await().until(() -> {
            List<String> handles = community.read("/members").getList("members.handle");
            assertThat(handles).doesNotHaveDuplicates();
            return handles.equals(List.of(first.handle(), renamed, OWNER.handle()));
        });
        await().until(() -> community.read("").getString("community.handle").equals(ofCommunity));
    }

    private static Community hosted() {
        return Community.create(host.newAccount(), OWNER.request(), Map.of()).takingPosts();
    }

    private static void awaitHidden(Community community, String status) {
        await().untilAsserted(() ->
                assertRefused(ANNA.request().get(community.path("")), 404, "community_not_found", status));
        expect(404, ANNA.request().get(community.pathOfPost("one")));
        expect(404, Api.asOperator().get(community.path("/members")));
        assertThat(found(community)).isEmpty();
        assertThat(ANNA.request().get("/users/me/memberships").<List<String>>path("memberships.communityDid"))
                .doesNotContain(community.did());
        assertThat(statusesOf(community)).containsExactly(status);
    }

    private static void awaitServed(Community community) {
        await().until(() -> ANNA.request().get(community.pathOfPost("one")).statusCode() == 200);
        assertThat(found(community)).containsExactly(community.did());
    }

    private static List<String> found(Community community) {
        return ANNA.request()
                .queryParam("query", community.did())
                .get(Community.ALL)
                .path("communities.did");
    }

    private static List<String> statusesOf(Community community) {
        return community.events().stream()
                .filter(event -> event.getString("type").equals("community.updated"))
                .map(event -> event.getString("data.accountStatus"))
                .toList();
    }
}

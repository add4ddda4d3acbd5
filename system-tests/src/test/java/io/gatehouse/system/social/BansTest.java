package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class BansTest {

    @Test
    void aModeratorBansAMemberWhoCannotComeBackUntilItIsLifted() {
        Community community = Community.create("open").with(ANNA, BEN);
        assertRefused(community.list(ANNA, "bans", BEN.did()), 403, "missing_permission", "banUsers");
        expect(200, community.assign(OWNER, ANNA, "Moderator"));
        assertRefused(community.list(ANNA, "bans", OWNER.did()), 403, "rank_too_low", "below it");

        expect(
                200,
                ANNA.request()
                        .body(Map.of("memberDid", BEN.handle(), "reason", "Weeds"))
                        .post(community.path("/bans")));

        assertThat(community.repo().records(Repo.PROOF, "memberDid", BEN.did())).isEmpty();
        assertThat(community.read("/bans").getMap("bans[0]"))
                .containsAllEntriesOf(Map.of("memberDid", BEN.did(), "listedBy", ANNA.did(), "reason", "Weeds"));
        assertRefused(community.join(BEN), 403, "banned", "banned");
        assertRefused(community.list(OWNER, "invitations", BEN.did()), 409, "banned", "Lift the ban");
        community.account().put(Repo.PROOF, "3kaaaaaaaaaa2", Map.of("memberDid", BEN.did()));
        assertThat(community.settled().eventsAbout(BEN)).containsExactly("member.joined", "member.removed");

        expect(200, ANNA.request().delete(community.path("/bans/" + BEN.did())));
        assertRefused(
                ANNA.request().delete(community.path("/bans/" + BEN.did())), 404, "not_listed", "not on the list");
        assertThat(community.with(BEN).roleOf(BEN.did())).isEqualTo("Member");
    }

    @Test
    void aBanRejectsARequestAndTheAppThatMadeItHears() {
        Community community = Community.create("admin-approved");
        try (var partner = new Partner("member.rejected").grantedBy(ANNA)) {
            expect(200, partner.as(ANNA).post(community.path("/members/join")));

            expect(200, community.list(OWNER, "bans", ANNA.did()));

            partner.awaitEvent("member.rejected", "data.communityDid", community.did());
            assertThat(community.events())
                    .last()
                    .extracting(event -> event.getString("audience"))
                    .isEqualTo(partner.app.audience());
            assertThat(community.read("/members/pending").getList("members")).isEmpty();
        }
    }
}

package io.gatehouse.registry.team;

import static io.gatehouse.common.apps.MemberRole.DEVELOPER;
import static io.gatehouse.common.apps.MemberRole.OWNER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class TeamTest {

    private static final Instant NOW = Instant.parse("2030-01-31T12:00:00Z");
    private static final String BEN_DID = "did:web:ben.example.com";
    private static final String CLEO_DID = "did:web:cleo.example.com";
    private static final UserId ANNA = UserId.ofDid("did:web:anna.example.com");
    private static final UserId BEN = UserId.ofDid(BEN_DID);
    private static final UserId CLEO = UserId.ofDid(CLEO_DID);

    private final Team founded = Team.NOBODY.ownedBy(ANNA, NOW);
    private final Team invited = founded.invite(BEN_DID, OWNER, ANNA, NOW);

    @Test
    void anInvitationGivesNothingAndCannotStandInForTheLastOwner() {
        assertThat(invited.joined()).containsExactly(ANNA);
        assertThat(invited.roleOf(BEN)).isEmpty();
        assertThatThrownBy(() -> invited.remove(ANNA)).hasMessageContaining("last owner");
        assertThatThrownBy(() -> invited.assign(ANNA, DEVELOPER)).hasMessageContaining("last owner");
        assertThat(invited.accept(BEN, NOW).remove(ANNA).owners()).containsExactly(BEN);
    }

    @Test
    void anInvitationExpiresAndAMembershipDoesNot() {
        Instant late = NOW.plus(Team.INVITATION_LIFETIME);

        assertThat(invited.at(late.minusSeconds(1)).invitees()).containsExactly(BEN);
        assertThatThrownBy(() -> invited.at(late).accept(BEN, late)).hasMessageContaining("no invitation");
        assertThat(invited.accept(BEN, NOW).at(late).joined()).containsExactly(ANNA, BEN);
    }

    @Test
    void aFormerOwnersInvitationsAreWithdrawn() {
        Team team = invited.accept(BEN, NOW).invite(CLEO_DID, OWNER, BEN, NOW);

        assertThat(team.remove(BEN).invitees()).isEmpty();
        assertThat(team.assign(BEN, DEVELOPER).invitees()).isEmpty();
        assertThat(team.remove(ANNA).invitees()).containsExactly(CLEO);
    }

    @Test
    void aFullTeamCanStillRenewAnInvitation() {
        Team team = invited;
        for (int more = 2; more < Team.LARGEST; more++) {
            team = team.invite("did:web:" + more + ".example.com", DEVELOPER, ANNA, NOW);
        }
        Team full = team;

        assertThatThrownBy(() -> full.invite(CLEO_DID, DEVELOPER, ANNA, NOW)).hasMessageContaining("at most 50");
        assertThat(full.invite(BEN_DID, DEVELOPER, ANNA, NOW).accept(BEN, NOW).roleOf(BEN))
                .contains(DEVELOPER);
    }

    @Test
    void narrowingTakesWhatALaterVersionTookAndGivesNothing() {
        Team team = invited.accept(BEN, NOW).invite(CLEO_DID, OWNER, BEN, NOW);

        Team narrowed = team.narrowedTo(List.of(BEN, CLEO), List.of(CLEO));

        assertThat(narrowed.members()).extracting(Member::userId).containsExactly(BEN);
        assertThat(narrowed.owners()).isEmpty();
    }
}

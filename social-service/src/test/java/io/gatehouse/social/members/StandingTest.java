package io.gatehouse.social.members;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.roles.Role;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class StandingTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final RecordRef CLAIM = new RecordRef("at://did:web:anna.test/a.b.c/1", "cid");
    private static final Membership NOBODY = Membership.waiting("did:web:anna.test", "anna.test", null, NOW);
    private static final Membership WAITING = NOBODY.provenBy(CLAIM);
    private static final Membership MEMBER = WAITING.as(Role.MEMBER, NOW);
    private static final Membership OWNER = WAITING.as(Role.OWNER, NOW);

    private static final Standing WHOLE = new Standing(CLAIM, true, false);
    private static final Standing CLAIM_ALONE = new Standing(CLAIM, false, false);
    private static final Standing PROOF_ALONE = new Standing(null, true, false);

    @Test
    void neitherRecordAdmitsWithoutTheOther() {
        assertThat(List.of(CLAIM_ALONE, PROOF_ALONE)).noneMatch(Standing::admits);
        assertThat(outcome(CLAIM_ALONE, WAITING)).isEqualTo(new Standing.Outcome.Stays(WAITING));
        assertThat(outcome(WHOLE, WAITING)).isEqualTo(new Standing.Outcome.Stays(MEMBER));
    }

    @Test
    void whoseRecordIsGoneSaysWhoEndedIt() {
        assertThat(outcome(PROOF_ALONE, MEMBER)).isEqualTo(new Standing.Outcome.Left());
        assertThat(outcome(CLAIM_ALONE, MEMBER)).isEqualTo(new Standing.Outcome.Removed());
    }

    @Test
    void theAdminsRecordPromotesAndDemotes() {
        Membership admin = MEMBER.as(Role.ADMIN, NOW);

        assertThat(outcome(new Standing(CLAIM, true, true), MEMBER)).isEqualTo(new Standing.Outcome.Stays(admin));
        assertThat(outcome(WHOLE, admin)).isEqualTo(new Standing.Outcome.Stays(MEMBER));
    }

    @Test
    void anOwnerStaysOneIfTheyAreListedOrThereIsNoList() {
        assertThat(List.of(new Standing(CLAIM, true, true), new Standing(CLAIM, true, null)))
                .allMatch(standing -> outcome(standing, OWNER).equals(new Standing.Outcome.Stays(OWNER)));
    }

    @Test
    void anAdminWhoNeverJoinedGoesWithTheirEntry() {
        assertThat(outcome(new Standing(null, false, false), NOBODY.as(Role.ADMIN, NOW)))
                .isEqualTo(new Standing.Outcome.Removed());
    }

    @Test
    void theLastOwnerStaysWhateverTheRecordsSay() {
        assertThat(new Standing(null, false, false).appliedTo(OWNER, /* lastOwner= */ true, NOW))
                .isEqualTo(new Standing.Outcome.Stays(OWNER.provenBy(null)));
    }

    private static Standing.Outcome outcome(Standing standing, Membership held) {
        return standing.appliedTo(held, /* lastOwner= */ false, NOW);
    }
}

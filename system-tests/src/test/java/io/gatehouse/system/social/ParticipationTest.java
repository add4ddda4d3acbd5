package io.gatehouse.system.social;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.consent.Consents;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** An app that only takes part cannot run a community, although its user can. */
class ParticipationTest {
    private final Community community =
            Community.create("open").updated(Map.of("collections", List.of(Community.POSTS)));

    @AutoClose
    private final Partner partner =
            new Partner().grantedBy(Cast.OWNER, "community.participate").grantedBy(Cast.ANNA, "community.participate");

    @Test
    void itJoinsPostsAndLeavesButNeitherModeratesNorAssignsRoles() {
        var post = Map.of("collection", Community.POSTS, "rkey", "first", "record", Map.of("text", "Hello"));
        String record = community.path("/records/" + Community.POSTS + "/first");
        expect(200, partner.as(Cast.ANNA).post(community.path("/members/join")));
        expect(201, partner.as(Cast.ANNA).body(post).post(community.path("/records")));

        expect(200, partner.as(Cast.OWNER).get(record));
        assertThat(List.of(
                        partner.as(Cast.OWNER).delete(record),
                        partner.as(Cast.OWNER)
                                .body(Map.of("role", "Owner"))
                                .put(community.path("/members/" + Cast.ANNA.did() + "/role")),
                        partner.as(Cast.OWNER).delete(community.path("/members/" + Cast.ANNA.did())),
                        partner.as(Cast.OWNER)
                                .body(Map.of("displayName", "Mine"))
                                .put(community.path(""))))
                .allSatisfy(answer ->
                        assertThat(refused(403, "missing_capabilities", answer)).contains("community.write"));

        expect(200, partner.as(Cast.ANNA).delete(record));
        expect(200, partner.as(Cast.ANNA).post(community.path("/members/leave")));
    }

    @Test
    void theConsentPageTellsTheTwoApart() {
        assertThat(pageFor("community.write"))
                .contains("giving a community away", "Join, leave and post", "See your communities");
        assertThat(pageFor("community.participate"))
                .contains("Join, leave and post")
                .doesNotContain("giving a community away");
    }

    private String pageFor(String capability) {
        String url = Consents.ask(partner.app, Cast.OWNER.id(), "resources.write", capability)
                .path("consentUrl");
        return Cast.OWNER.request().get(url).asString();
    }
}

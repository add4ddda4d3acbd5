package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.exportOf;
import static io.gatehouse.system.social.Social.karma;
import static io.gatehouse.system.social.Social.karmaIn;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upvote;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UpvotesAndTrustTest {

    private final Partner app =
            new Partner("karma.*").awardingKarma().grantedBy(ANNA).grantedBy(BEN);
    private final String reputation = profileOf(ANNA) + "/reputation";

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN, OWNER);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void eachVoterCountsOnceAndTheAuthorIsToldInOneBatch() {
        String id = post(ANNA.request(), "Leeks");
        refused(400, "own_post", upvote(ANNA.request(), id));
        assertThat(Race.send(6, BEN, request -> upvote(request, id))).containsOnly(200);
        assertThat(expect(200, BEN.request().delete(API + "/posts/" + id + "/upvote"))
                        .getInt("upvotes"))
                .isZero();
        expect(200, upvote(BEN.request(), id));
        assertThat(expect(200, upvote(OWNER.request(), id)).getInt("upvotes")).isEqualTo(2);

        assertThat(read(ANNA.request(), "/notifications").getList("notifications.upvotes"))
                .containsExactly(2);
        assertThat(ANNA.request().get(API + "/notifications").asString()).doesNotContain(BEN.id(), OWNER.id());
        assertThat(exportOf(BEN).at("/upvotes/0").asText()).isEqualTo(id);

        expect(200, ANNA.request().post(API + "/notifications/ack"));
        Social.delete(BEN);
        assertThat(read(ANNA.request(), "/posts/" + id).getInt("post.upvotes")).isOne();
        expect(200, upvote(BEN.request(), id));
        assertThat(read(ANNA.request(), "/notifications").getList("notifications.upvotes"))
                .containsExactly(1, 2);
    }

    @Test
    void twoUsersWhoUpvoteEachOtherAtOnceBothCount() {
        List<String> annas =
                Stream.generate(() -> post(ANNA.request(), "Leeks")).limit(4).toList();
        List<String> bens =
                Stream.generate(() -> post(BEN.request(), "Beans")).limit(4).toList();

        assertThat(AtOnce.call(
                        8,
                        n -> (n % 2 == 0
                                        ? upvote(ANNA.request(), bens.get(n / 2))
                                        : upvote(BEN.request(), annas.get(n / 2)))
                                .statusCode()))
                .containsOnly(200);

        assertThat(read(ANNA.request(), "/profiles/me/karma").<String>getList("history.createdAt").stream()
                        .map(time -> time.substring(0, 10)))
                .as("the days on which the one voter earned Anna karma")
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }

    @Test
    void upvotesEarnNothingOnceTheDaysShareIsUsed() {
        String id = post(ANNA.request(), "Leeks");
        // In the future, so that they are today's even if midnight passes meanwhile.
        Database.sql("""
                INSERT INTO social.karma_ledger (user_id, id, idempotency_key, delta, balance, reason, created_at, from_upvote)
                SELECT ?::uuid, gen_random_uuid(), n::text, 1, n, 'upvote', now() + interval '1 hour', true
                FROM generate_series(1, 20) n""", ANNA.id());

        assertThat(expect(200, upvote(BEN.request(), id)).getInt("upvotes")).isOne();

        assertThat(read(BEN.request(), reputation).getInt("reputation.karma")).isZero();
    }

    @Test
    void neitherOneAppNorAccountsThatNoAppKnowsPumpTrust() {
        age(OWNER);
        expect(200, upvote(OWNER.request(), post(ANNA.request(), "For an old stranger")));
        expect(200, karma(app.as(BEN), "me", 10, "known"));
        expect(200, upvote(BEN.request(), post(ANNA.request(), "For a newcomer")));
        assertThat(trustOfAnna()).isZero();

        age(BEN);
        Stream.of("Once", "Twice").forEach(text -> expect(200, upvote(BEN.request(), post(ANNA.request(), text))));
        assertThat(trustOfAnna()).isOne();

        expect(200, karma(app.as(ANNA), "me", 1_000_000, "pump"));
        assertThat(trustOfAnna()).isEqualTo(16);
        age(ANNA);
        assertThat(trustOfAnna()).isEqualTo(18);
    }

    @Test
    void expertiseAddsUpAcrossAppsAndItsHistoryIsTheUsersAlone() {
        try (var second = new Partner().awardingKarma().grantedBy(ANNA)) {
            expect(200, karmaIn("Crème  Brûlée", app.as(ANNA), "me", 7));
            expect(200, karmaIn("cre\u0300me brûlée", second.as(ANNA), "me", 3));
            expect(200, karmaIn("chess", second.as(ANNA), "me", -4));
        }

        assertThat(read(BEN.request(), reputation).getMap("reputation.expertise"))
                .isEqualTo(Map.of("crème brûlée", 10));
        app.awaitEvent("karma.changed", "data.topic", "chess");
        assertThat(read(ANNA.request(), "/profiles/me/karma?limit=2").getMap("history[0]"))
                .containsEntry("appName", "Test app")
                .containsEntry("reason", "Knows it well")
                .containsEntry("delta", -4)
                .containsEntry("karma", 6);
        refused(403, "session_required", app.as(ANNA).get(API + "/profiles/me/karma"));
        refused(404, "history_not_found", BEN.request().get(API + profileOf(ANNA) + "/karma"));
        assertThat(refused(400, "invalid_request", karmaIn("x".repeat(65), app.as(ANNA), "me", 1)))
                .contains("topic");
    }

    @Test
    void anAppThatMayCreditOthersOnlyAddsAndOnlyWhereItIsShown() {
        try (var wiki = new Partner().awardingKarma().given("reputation.credit").grantedBy(BEN)) {
            assertThat(Race.send(4, () -> wiki.as(BEN), request -> karma(request, ANNA.did(), 5, "cited")))
                    .containsOnly(200);
            assertThat(refused(400, "invalid_request", karma(wiki.as(BEN), ANNA.id(), -5, "spite")))
                    .contains("positive");
            refused(
                    403,
                    "forbidden",
                    wiki.as(BEN).body(Map.of("badge", "Cited")).post(API + profileOf(ANNA) + "/badges"));

            put(ANNA.request(), "/privacy/" + wiki.id(), Map.of("showProfile", false));
            refused(404, "profile_not_found", karma(wiki.as(BEN), ANNA.id(), 5, "cited again"));
        }
        assertThat(read(BEN.request(), reputation).getInt("reputation.karma")).isEqualTo(5);
    }

    private int trustOfAnna() {
        return read(app.alone(), reputation).getInt("reputation.trustScore");
    }

    private static void age(SignedInUser user) {
        read(user.request(), "/profiles/me");
        Database.sql(
                "UPDATE social.profiles SET created_at = now() - interval '31 days' WHERE user_id = ?::uuid",
                user.id());
    }
}

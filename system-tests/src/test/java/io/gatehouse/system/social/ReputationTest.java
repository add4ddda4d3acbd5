package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.follow;
import static io.gatehouse.system.social.Social.karma;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReputationTest {
    private final Partner app = new Partner("megaphone.*").awardingKarma().grantedBy(ANNA);

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void karmaCountsOnceForEachKeyAndStopsAtZero() {
        assertThat(Race.send(8, () -> app.as(ANNA), request -> karma(request, ANNA.did(), 7, "same")))
                .containsOnly(200);
        assertThat(karmaOfAnna()).isEqualTo(7);

        refused(409, "idempotency_key_reused", karma(app.as(ANNA), "me", 70, "same"));
        assertThat(expect(200, karma(app.as(ANNA), "me", -100, "fine")).getInt("karma"))
                .isZero();
    }

    @Test
    void noUserRaisesTheirOwnKarmaAndNoAppWithoutTheRight() {
        refused(403, "missing_capabilities", karma(ANNA.request(), "me", 5, "mine"));
        refused(
                403,
                "missing_capabilities",
                ANNA.request().body(Map.of("badge", "Best")).post(API + "/profiles/me/badges"));
        refused(403, "forbidden", karma(Api.asOperator(), ANNA.id(), 5, "favour"));
        refused(403, "forbidden", karma(app.as(ANNA), BEN.id(), 5, "for a friend"));
        try (var ordinary = new Partner().grantedBy(ANNA)) {
            refused(403, "missing_capabilities", karma(ordinary.as(ANNA), "me", 5, "self-made app"));
        }
        assertThat(karmaOfAnna()).isZero();
    }

    @Test
    void twentyMegaphonesAtOnceWith55KarmaSpendTenOnce() {
        expect(200, karma(app.as(ANNA), "me", 55, "start"));
        follow(BEN.request(), ANNA);
        String post = post(ANNA.request(), "Come to the fair");

        List<Integer> statuses = Race.send(20, () -> app.as(ANNA), request -> megaphone(request, post));

        assertThat(statuses).containsOnlyOnce(201).containsOnly(201, 403);
        assertThat(karmaOfAnna()).isEqualTo(45);
        app.awaitEvent("megaphone.created", "data.post.id", post);
        assertThat(read(app.grantedBy(BEN).as(BEN), "/feed").getList("feed.kind"))
                .containsExactly("megaphone", "post");
        try (var other = new Partner().grantedBy(BEN)) {
            assertThat(read(other.as(BEN), "/feed").getList("feed.kind")).containsExactly("post");
        }
        expect(200, ANNA.request().delete(API + "/posts/" + post));
        assertThat(read(app.as(BEN), "/feed").getList("feed")).isEmpty();
    }

    @Test
    void theAllowanceGrowsWithKarmaAndDownvotesSuspendIt() {
        expect(200, karma(app.as(ANNA), "me", 90, "start"));
        String post = post(ANNA.request(), "Buy my leeks");
        refused(403, "not_own_post", megaphone(BEN.request(), post));
        String downvote = API + "/megaphone/"
                + expect(201, megaphone(ANNA.request(), post)).getString("megaphone.id") + "/downvote";
        refused(429, "rate_limited", megaphone(ANNA.request(), post));

        expect(200, karma(app.as(ANNA), "me", 500, "more"));
        refused(400, "own_megaphone", ANNA.request().post(downvote));
        expect(200, BEN.request().post(downvote));
        expect(200, BEN.request().post(downvote));
        expect(201, megaphone(ANNA.request(), post));

        // stack.env sets the threshold to two.
        expect(200, OWNER.request().post(downvote));
        refused(403, "megaphone_suspended", megaphone(ANNA.request(), post));
        assertThat(karmaOfAnna()).isEqualTo(570);
    }

    private Response megaphone(RequestSpecification caller, String post) {
        return caller.body(Map.of("postId", post, "targetApps", List.of(app.id())))
                .post(API + "/megaphone");
    }

    private static int karmaOfAnna() {
        return read(ANNA.request(), "/profiles/me").getInt("profile.karma");
    }
}

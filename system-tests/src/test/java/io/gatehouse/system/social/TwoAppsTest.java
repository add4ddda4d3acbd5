package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.follow;
import static io.gatehouse.system.social.Social.karma;
import static io.gatehouse.system.social.Social.picture;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upload;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Anna and Ben both use a garden app and a chess app. */
class TwoAppsTest {
    private static final String[] EVENTS = {"post.*", "profile.*", "karma.*", "badge.*", "follow.*", "notification.*"};

    private final Partner garden =
            new Partner(EVENTS).awardingKarma().grantedBy(ANNA).grantedBy(BEN);
    private final Partner chess = new Partner(EVENTS).grantedBy(ANNA).grantedBy(BEN);
    private final String anna = profileOf(ANNA);

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN);
    }

    @AfterEach
    void stop() {
        garden.close();
        chess.close();
    }

    @Test
    void oneProfileServesBothAppsUntilTheUserHidesTheirActivityFromOne() {
        put(garden.as(ANNA), "/profiles/me", Map.of("displayName", "Anna 🌱", "bio", "Grows leeks"));
        String first = post(garden.as(ANNA), "First leeks are up");
        expect(200, karma(garden.as(ANNA), "me", 12, "harvest"));
        expect(200, garden.as(ANNA).body(Map.of("badge", "Green thumb")).post(API + anna + "/badges"));

        assertThat(read(chess.as(ANNA), "/profiles/me").getMap("profile"))
                .containsEntry("displayName", "Anna 🌱")
                .containsEntry("karma", 12)
                .containsEntry("badges", List.of("contributor", "Green thumb"));
        chess.awaitEvent("profile.updated", "data.displayName", "Anna 🌱");
        chess.awaitEvent("karma.changed", "data.karma", "12");
        chess.awaitEvent("badge.awarded", "data.badge", "Green thumb");
        chess.awaitEvent("post.created", "data.id", first);

        expect(200, garden.as(BEN).put(API + "/follows/" + ANNA.handle()));
        expect(
                201,
                chess.as(ANNA).body(Map.of("type", "game.won", "notify", true)).post(API + "/activities"));
        for (Partner app : List.of(garden, chess)) {
            JsonPath feed = read(app.as(BEN), "/feed");
            assertThat(feed.getList("feed.kind")).containsExactly("activity", "post");
            assertThat(List.of(feed.getString("feed[0].activity.appId"), feed.getString("feed[1].post.appId")))
                    .containsExactly(chess.id(), garden.id());
        }
        chess.awaitEvent("follow.created", "data.followeeId", ANNA.id());
        chess.awaitEvent("notification.created", "data.detail", "game.won");

        put(ANNA.request(), "/privacy/" + chess.id(), Map.of("showActivity", false));
        String hidden = post(garden.as(ANNA), "Slugs ate the leeks");

        assertThat(read(chess.as(BEN), "/feed").getList("feed")).isEmpty();
        assertThat(read(chess.as(BEN), anna + "/posts").getList("posts")).isEmpty();
        assertThat(read(chess.as(ANNA), anna + "/activity").getList("activities"))
                .isEmpty();
        assertThat(read(chess.as(BEN), "/notifications").getList("notifications"))
                .isEmpty();
        refused(404, "post_not_found", chess.as(BEN).get(API + "/posts/" + first + "/replies"));
        refused(
                404,
                "post_not_found",
                chess.as(BEN).body(Map.of("text", "Hi", "replyTo", first)).post(API + "/posts"));
        assertThat(read(garden.as(BEN), "/feed").getList("feed")).hasSize(3);
        assertThat(read(garden.as(BEN), "/notifications").getList("notifications.detail"))
                .containsExactly("game.won");
        assertOnlyGardenHeardOf(hidden);
    }

    @Test
    void aHiddenDefaultHoldsForEveryAppButThoseLetIn() {
        put(ANNA.request(), "/privacy", Map.of("showActivity", false, "showKarma", false));
        put(ANNA.request(), "/privacy/" + garden.id(), Map.of("showActivity", true));
        String post = post(ANNA.request(), "For gardeners");

        assertThat(expect(200, karma(garden.as(ANNA), "me", 5, "quiet")).getMap(""))
                .isEmpty();
        assertThat(read(garden.as(BEN), anna).getMap("profile"))
                .containsKey("followerCount")
                .doesNotContainKeys("karma", "badges");
        assertThat(read(garden.as(BEN), anna + "/posts").getList("posts.id")).containsExactly(post);
        assertThat(read(BEN.request(), anna + "/posts").getList("posts")).isEmpty();
        assertThat(read(ANNA.request(), anna).getInt("profile.karma")).isEqualTo(5);
        assertOnlyGardenHeardOf(post);
        assertThat(chess.received("karma.changed")).isEmpty();
    }

    @Test
    void followersAndThenTheWholeProfileAreHiddenFromEverySide() {
        follow(BEN.request(), ANNA);
        String question = post(BEN.request(), "Any leeks?");
        post(ANNA.request(), Map.of("text", "Plenty", "replyTo", question));
        String image = expect(201, upload(ANNA.request(), picture(8))).getString("media.url");

        put(ANNA.request(), "/privacy/" + chess.id(), Map.of("showFollowers", false));
        assertThat(read(chess.as(BEN), anna).getMap("profile")).doesNotContainKeys("followerCount", "followingCount");
        assertThat(read(chess.as(BEN), anna + "/followers").getList("followers"))
                .isEmpty();
        assertThat(read(chess.as(BEN), "/profiles/me/following").getList("following"))
                .isEmpty();
        assertThat(read(chess.as(BEN), "/profiles/me").getInt("profile.followingCount"))
                .isZero();
        assertThat(read(chess.as(BEN), "/posts/" + question + "/replies").getList("replies.text"))
                .containsExactly("Plenty");
        assertThat(read(chess.as(BEN), "/notifications").getList("notifications.type"))
                .containsExactly("reply");

        put(ANNA.request(), "/privacy/" + chess.id(), Map.of("showProfile", false));
        refused(404, "profile_not_found", chess.as(BEN).get(API + anna));
        refused(404, "media_not_found", chess.as(BEN).get(image));
        refused(403, "hidden_by_user", chess.as(ANNA).body(Map.of("bio", "x")).put(API + "/profiles/me"));
        assertThat(read(chess.as(BEN), "/posts/" + question + "/replies").getList("replies"))
                .isEmpty();
        assertThat(read(garden.as(BEN), anna + "/followers").getList("followers.did"))
                .containsExactly(BEN.did());

        refused(403, "session_required", chess.as(ANNA).delete(API + "/privacy/" + chess.id()));
        refused(403, "session_required", chess.as(ANNA).get(API + "/export"));
        refused(403, "session_required", chess.as(ANNA).body("{}").post(API + "/import"));
        refused(403, "session_required", chess.as(ANNA).delete(API + "/profiles/me"));
        refused(
                400,
                "invalid_request",
                ANNA.request().body(Map.of("showActivty", false)).put(API + "/privacy"));
        expect(200, ANNA.request().delete(API + "/privacy/" + chess.id()));
        expect(200, chess.as(BEN).get(API + anna));
    }

    /** Anna's events are fanned out in order, so once a later one has arrived, the log of the chess app is complete. */
    private void assertOnlyGardenHeardOf(String post) {
        put(ANNA.request(), "/profiles/me", Map.of("bio", "After " + post));
        garden.awaitEvent("post.created", "data.id", post);
        chess.awaitEvent("profile.updated", "data.bio", "After " + post);
        assertThat(chess.received("post.created")).noneMatch(event -> post.equals(event.getString("data.id")));
        assertThat(chess.as(ANNA).get("/api/v1/events?limit=100").asString())
                .contains("After " + post)
                .doesNotContain("\"" + post + "\"");
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.exportOf;
import static io.gatehouse.system.social.Social.imageAt;
import static io.gatehouse.system.social.Social.importFile;
import static io.gatehouse.system.social.Social.karma;
import static io.gatehouse.system.social.Social.picture;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.postAnonymously;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upload;
import static io.gatehouse.system.social.Social.upvote;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Anna posts on the board. The other app acts for her and for Ben, and must not be able to tell which of them wrote it. */
class AnonymousPostsTest {

    private final Partner board = new Partner("post.*").grantedBy(ANNA).grantedBy(BEN);
    private final Partner other = new Partner().grantedBy(ANNA).grantedBy(BEN);

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN, OWNER);
    }

    @AfterEach
    void stop() {
        board.close();
        other.close();
    }

    @Test
    void anotherAppGetsTheSameAnswersForTheAuthorAsForAnyone() {
        String upload = expect(201, upload(board.as(ANNA), picture(8))).getString("media.url");
        String id = post(board.as(ANNA), Map.of("media", imageAt(upload), "anonymous", true));
        String post = API + "/posts/" + id;
        String image = other.alone().get(post).path("post.media.url");

        List<Function<RequestSpecification, Response>> probes = List.of(
                caller -> caller.get(post),
                caller -> caller.delete(post),
                caller -> upvote(caller, id),
                caller -> caller.delete(post + "/upvote"),
                caller -> caller.body(Map.of("postId", id, "targetApps", List.of(other.id())))
                        .post(API + "/megaphone"),
                caller -> caller.get(upload),
                caller -> caller.delete(upload),
                caller -> caller.delete(image),
                caller -> caller.body(Map.of("media", imageAt(upload), "anonymous", true))
                        .post(API + "/posts"),
                caller -> caller.get(API + "/profiles/me/posts"));
        assertThat(probes)
                .allSatisfy(probe -> assertThat(outcomeOf(probe.apply(other.as(ANNA))))
                        .isEqualTo(outcomeOf(probe.apply(other.as(BEN)))));
        refused(400, "own_post", upvote(board.as(ANNA), id));
        assertThat(Database.sql(
                        "SELECT FROM social.entries WHERE user_id = ?::uuid UNION ALL SELECT FROM social.media WHERE user_id = ?::uuid",
                        ANNA.id(),
                        ANNA.id()))
                .as("the tables that the previous release serves")
                .isEmpty();
    }

    @Test
    void whatIsLeftOfAnAllowanceTellsAnotherAppNothing() {
        Function<Partner, Response> postLargeImage = app -> app.as(ANNA)
                .body(Map.of(
                        "media",
                        imageAt(expect(201, upload(app.as(ANNA), picture(520))).getString("media.url")),
                        "anonymous",
                        true))
                .post(API + "/posts");

        for (Partner app : List.of(board, other)) {
            expect(201, postLargeImage.apply(app));
            expect(201, postLargeImage.apply(app));
        }

        refused(409, "media_allowance_used", postLargeImage.apply(board));
    }

    @Test
    void whatTheBoardSaysOfItsUnnamedUserReachesNoOtherApp() {
        try (var hidden = new Partner().awardingKarma().grantedBy(ANNA)) {
            put(ANNA.request(), "/privacy/" + hidden.id(), Map.of("showProfile", false, "showKarma", true));

            expect(200, karma(hidden.as(ANNA), "me", 10, "thread"));

            await().untilAsserted(() ->
                    assertThat(other.log()).contains("undisclosed", "badge.awarded", "notification.created"));
            assertThat(other.log() + other.as(ANNA).get(API + "/notifications").asString())
                    .doesNotContain(hidden.id(), "Helped out");
            assertThat(read(ANNA.request(), "/profiles/me/karma").getMap("history[0]"))
                    .containsEntry("appId", hidden.id())
                    .containsEntry("reason", "Helped out");
            refused(
                    400,
                    "invalid_request",
                    other.as(ANNA)
                            .body(Map.of("type", "lurked", "anonymous", true))
                            .post(API + "/activities"));
        }
    }

    @Test
    void noSwitchOrBlockMakesItComeOrGo() {
        String question = post(BEN.request(), "Who ate the leeks?");
        String reply = post(board.as(ANNA), Map.of("text", "Slugs", "replyTo", question, "anonymous", true));
        Supplier<String> seen =
                () -> BEN.request().get(API + "/posts/" + question + "/replies").asString()
                        + other.as(BEN).get(API + "/notifications").asString();
        String before = seen.get();

        put(ANNA.request(), "/privacy", Map.of("showProfile", false, "showActivity", false));
        expect(200, BEN.request().put(API + "/blocks/" + ANNA.id()));

        assertThat(seen.get())
                .isEqualTo(before)
                .contains("Slugs", "\"entryId\":\"" + reply)
                .doesNotContain(ANNA.id(), ANNA.did(), "karmaBand");
        refused(
                403,
                "hidden_by_user",
                board.as(ANNA).body(Map.of("text", "Again", "anonymous", true)).post(API + "/posts"));
        refused(404, "post_not_found", Api.anonymous().get(API + "/posts/" + reply));
    }

    @Test
    void votesAndRepliesReachOnlyTheAuthorsOwnSessionAndEarnNothing() {
        String id = postAnonymously(board.as(ANNA), "Guess who");
        expect(200, upvote(board.as(BEN), id));
        post(BEN.request(), Map.of("text", "No idea", "replyTo", id));

        assertThat(read(ANNA.request(), "/notifications").getList("notifications.type"))
                .containsExactly("reply", "upvote");
        assertThat(read(ANNA.request(), "/profiles/me/posts").getList("posts.anonymous"))
                .containsExactly(true);
        assertThat(read(other.as(ANNA), "/notifications").getList("notifications"))
                .isEmpty();
        assertThat(read(other.as(ANNA), "/profiles/me").getInt("profile.karma")).isZero();
        expect(200, other.as(ANNA).post(API + "/notifications/ack"));
        assertThat(read(ANNA.request(), "/notifications").getList("notifications.read"))
                .containsOnly(false);
        expect(200, ANNA.request().post(API + "/notifications/ack"));
        assertThat(read(ANNA.request(), "/notifications").getList("notifications.read"))
                .containsOnly(true);
        board.awaitEvent("post.upvoted", "data.postId", id);
        assertThat(Topics.read("events"))
                .filteredOn(record -> record.text().contains(id))
                .hasSize(3)
                .noneMatch(record -> (record.key() + record.text()).contains(ANNA.id()));
    }

    @Test
    void itIsExportedDeletedAndImportedWithItsImage() {
        byte[] png = picture(8);
        String upload = expect(201, upload(board.as(ANNA), png)).getString("media.url");
        String id = post(board.as(ANNA), Map.of("media", imageAt(upload), "anonymous", true));
        String again = post(board.as(ANNA), Map.of("media", imageAt(upload), "anonymous", true));
        String image = read(BEN.request(), "/posts/" + id).getString("post.media.url");
        assertThat(read(BEN.request(), "/posts/" + again).getString("post.media.url"))
                .isNotIn(image, upload);
        ObjectNode export = exportOf(ANNA);
        board.awaitEvent("post.created", "data.id", id);

        expect(200, board.as(ANNA).delete(API + "/posts/" + again));
        board.awaitEvent("post.deleted", "data.postId", again);
        Social.delete(ANNA);
        board.awaitEvent("post.deleted", "data.postId", id);
        refused(404, "post_not_found", BEN.request().get(API + "/posts/" + id));
        refused(404, "media_not_found", Api.anonymous().get(image));
        await().untilAsserted(() -> assertThat(board.log()).doesNotContain("post.created"));

        refused(409, "post_id_taken", importFile(BEN, export));
        assertThat(expect(200, importFile(ANNA, export)).getMap("imported"))
                .containsEntry("posts", 2)
                .containsEntry("media", 2);
        assertThat(read(BEN.request(), "/posts/" + id).getMap("post"))
                .containsEntry("anonymous", true)
                .containsEntry("appId", board.id());
        assertThat(Api.anonymous().get(image).asByteArray()).isEqualTo(png);
    }

    @Test
    void whatAnOperatorRemovesNoImportBringsBack() {
        List<String> posts = List.of(postAnonymously(board.as(ANNA), "Spam"), post(ANNA.request(), "Signed spam"));
        ObjectNode export = exportOf(ANNA);
        refused(404, "post_not_found", BEN.request().delete(API + "/posts/" + posts.get(0)));

        posts.forEach(id -> assertThat(Api.asOperator()
                        .delete(API + "/posts/" + id)
                        .then()
                        .statusCode(200)
                        .extract()
                        .asString())
                .doesNotContain(ANNA.id()));

        assertThat(expect(200, importFile(ANNA, export)).getMap("imported"))
                .containsEntry("posts", 0)
                .containsEntry("postsSkipped", 2);
        assertThat(read(ANNA.request(), "/profiles/me/posts").getList("posts")).isEmpty();
    }

    private static String outcomeOf(Response answer) {
        return answer.statusCode() + " " + answer.asString().replaceAll("\"(requestId|traceId)\":\"[^\"]*\"", "");
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.exportOf;
import static io.gatehouse.system.social.Social.follow;
import static io.gatehouse.system.social.Social.imageAt;
import static io.gatehouse.system.social.Social.karma;
import static io.gatehouse.system.social.Social.karmaIn;
import static io.gatehouse.system.social.Social.picture;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.upload;
import static io.gatehouse.system.social.Social.upvote;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** With one identity, a user is anonymous on an image board, a public DJ in a radio app, and an expert in a wiki. */
class ThreeAppsTest {

    private final SignedInUser dj = SignedInUser.newcomer();
    private final SignedInUser fan = SignedInUser.newcomer();
    private final Partner board =
            new Partner("post.*").awardingKarma().grantedBy(dj).grantedBy(fan);
    private final Partner radio = new Partner().grantedBy(dj).grantedBy(fan);
    private final Partner wiki = new Partner("karma.*")
            .awardingKarma()
            .given("reputation.credit")
            .grantedBy(dj)
            .grantedBy(fan);
    private final String profile = profileOf(dj);

    @AfterEach
    void stop() {
        List.of(board, radio, wiki).forEach(Partner::close);
    }

    @Test
    void oneIdentityHasThreeFaces() {
        put(dj.request(), "/privacy", Map.of("public", true, "showExpertise", false));
        put(dj.request(), "/privacy/" + board.id(), Map.of("showProfile", false, "showKarma", true));
        put(dj.request(), "/privacy/" + wiki.id(), Map.of("showActivity", false, "showExpertise", true));

        beADj();
        beAnExpert();
        String thread = beAnonymous();

        JsonPath notifications = read(dj.request(), "/notifications");
        assertThat(notifications.getList("notifications.findAll { it.type != 'badge' }.type"))
                .containsExactly("reply", "upvote", "app", "upvote", "follow");
        assertThat(notifications.getList("notifications.findAll { it.type != 'badge' }.appId"))
                .containsExactly(board.id(), board.id(), wiki.id(), radio.id(), radio.id());
        assertThat(notifications.getList("notifications.appName")).containsOnly("Test app");
        assertThat(read(dj.request(), "/profiles/me/karma").getList("history.appId"))
                .containsExactly(board.id(), wiki.id(), wiki.id(), radio.id());
        assertThat(exportOf(dj).at("/anonymousPosts/0/id").asText()).isEqualTo(thread);
        for (Partner other : List.of(radio, wiki)) {
            assertThat(read(other.as(dj), "/notifications").getList("notifications.type"))
                    .doesNotContain("reply");
            assertThat(other.as(dj).get(API + "/notifications").asString()
                            + other.as(dj).get(API + profile + "/posts").asString())
                    .doesNotContain(thread);
            assertThat(other.log()).doesNotContain("Guess who", "\"postId\":\"" + thread, "\"entryId\":\"" + thread);
        }
    }

    private void beADj() {
        String avatar = expect(201, upload(radio.as(dj), picture(8))).getString("media.url");
        put(radio.as(dj), "/profiles/me", Map.of("displayName", "DJ Leek", "avatar", avatar));
        String show = post(radio.as(dj), "On air at nine");
        follow(radio.as(fan), dj);
        expect(200, upvote(radio.as(fan), show));

        assertThat(read(Api.anonymous(), "/profiles/" + dj.handle()).getMap("profile"))
                .containsEntry("displayName", "DJ Leek")
                .containsEntry("followerCount", 1)
                .containsEntry("karma", 1);
        assertThat(read(Api.anonymous(), profile + "/posts").getList("posts.upvotes"))
                .containsExactly(1);
        Api.anonymous().get(avatar).then().statusCode(200).contentType("image/png");
    }

    private void beAnExpert() {
        expect(200, karmaIn("Jazz", wiki.as(dj), "me", 100));
        expect(200, karmaIn("jazz", wiki.as(fan), dj.did(), 20));
        expect(201, wiki.as(dj).body(Map.of("text", "Your edit was approved")).post(API + "/notifications"));

        assertThat(read(wiki.alone(), profile + "/reputation").getMap("reputation.expertise"))
                .isEqualTo(Map.of("jazz", 120));
        assertThat(read(wiki.alone(), profile + "/posts").getList("posts")).isEmpty();
        assertThat(read(radio.alone(), profile + "/reputation").getMap("reputation"))
                .doesNotContainKey("expertise");
        assertThat(wiki.awaitEvent("karma.changed", "data.karma", "121").getMap("data"))
                .doesNotContainKey("topic");
    }

    private String beAnonymous() {
        refused(
                403,
                "hidden_by_user",
                board.as(dj).body(Map.of("text", "Signed")).post(API + "/posts"));
        String image = expect(201, upload(board.as(dj), picture(8))).getString("media.url");
        String thread = post(board.as(dj), Map.of("text", "Guess who", "media", imageAt(image), "anonymous", true));
        expect(200, upvote(board.as(fan), thread));
        post(board.as(fan), Map.of("text", "No idea", "replyTo", thread));
        expect(200, karma(board.as(dj), "me", 9, "good thread"));

        JsonPath seen = read(board.alone(), "/posts/" + thread);
        assertThat(seen.getMap("post")).containsEntry("karmaBand", "100+").containsEntry("upvotes", 1);
        assertThat(seen.getString("post.author.handle")).isEqualTo("anonymous.invalid");
        Api.anonymous().get(seen.getString("post.media.url")).then().statusCode(200);
        assertThat(board.awaitEvent("post.created", "data.id", thread).prettify())
                .doesNotContain(dj.id(), dj.did(), dj.handle(), image);

        refused(404, "profile_not_found", board.alone().get(API + profile));
        assertThat(read(board.alone(), profile + "/reputation").getMap(""))
                .isEqualTo(Map.of(
                        "reputation",
                        Map.of("karma", 130, "badges", List.of("contributor", "regular"), "trustScore", 12)));
        return thread;
    }
}

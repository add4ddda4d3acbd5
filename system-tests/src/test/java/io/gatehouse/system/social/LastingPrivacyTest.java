package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.exportOf;
import static io.gatehouse.system.social.Social.follow;
import static io.gatehouse.system.social.Social.importFile;
import static io.gatehouse.system.social.Social.karma;
import static io.gatehouse.system.social.Social.karmaIn;
import static io.gatehouse.system.social.Social.picture;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upload;
import static io.gatehouse.system.social.Social.upvote;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.support.Database;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a user hides or deletes stays so. */
class LastingPrivacyTest {

    private final Partner app = new Partner().awardingKarma().grantedBy(ANNA).grantedBy(BEN);
    private final String anna = profileOf(ANNA);

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN, OWNER);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void switchesBlocksAndMutesOutliveTheProfile() {
        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showProfile", false));
        expect(200, ANNA.request().put(API + "/blocks/" + BEN.id()));
        expect(200, ANNA.request().put(API + "/mutes/" + app.id()));
        Map<String, ?> switches = read(ANNA.request(), "/privacy").getMap("privacy");

        Social.delete(ANNA);
        Social.delete(BEN);

        assertThat(read(ANNA.request(), "/privacy").getMap("privacy")).isEqualTo(switches);
        refused(
                403,
                "hidden_by_user",
                app.as(ANNA).body(Map.of("text", "Back in")).post(API + "/posts"));
        refused(404, "profile_not_found", BEN.request().put(API + "/follows/" + ANNA.id()));
        refused(404, "profile_not_found", app.alone().get(API + anna + "/reputation"));
        assertThat(read(ANNA.request(), "/mutes").getList("mutes.appId")).containsExactly(app.id());
    }

    @Test
    void whatIsDeletedLeavesTheEventLogAndWhatComesAfterStays() {
        String first = post(ANNA.request(), "First words");
        post(ANNA.request(), Map.of("text", "Second words", "replyTo", first));
        follow(BEN.request(), ANNA);
        post(BEN.request(), "Words of another");
        await().untilAsserted(() ->
                assertThat(app.log()).contains("First words", "Second words", "follow.created", "Words of another"));

        expect(200, ANNA.request().delete(API + "/posts/" + first));
        await().untilAsserted(() ->
                assertThat(app.log()).doesNotContain("First words").contains("Second words", "post.deleted"));

        Social.delete(ANNA);
        post(ANNA.request(), "New words");
        await().untilAsserted(() -> assertThat(app.log())
                .doesNotContain("Second words", "follow.created")
                .contains("Words of another", "New words", "\"deleted\":true"));
    }

    @Test
    void anAppThatTheUserHidesFromDoesNothingForThem() {
        String post = post(BEN.request(), "Hello");
        follow(ANNA.request(), BEN);
        String own = post(ANNA.request(), "Mine");

        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showProfile", false));
        assertThat(List.of(
                        upvote(app.as(ANNA), post),
                        karma(app.as(ANNA), "me", 1, "once"),
                        upload(app.as(ANNA), picture(8))))
                .allSatisfy(answer -> refused(403, "hidden_by_user", answer));

        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showKarma", true));
        assertThat(List.of(
                        app.as(ANNA).get(API + "/feed"),
                        app.as(ANNA).delete(API + "/follows/" + BEN.id()),
                        app.as(ANNA).put(API + "/follows/" + OWNER.id()),
                        app.as(ANNA).put(API + "/blocks/" + BEN.id()),
                        app.as(ANNA).delete(API + "/posts/" + own),
                        app.as(ANNA).post(API + "/notifications/ack"),
                        app.as(ANNA).body(Map.of("text", "Hi")).post(API + "/notifications"),
                        app.as(ANNA).post(API + "/megaphone/" + post + "/downvote")))
                .allSatisfy(answer -> refused(403, "hidden_by_user", answer));
        assertThat(read(ANNA.request(), "/feed").getList("feed.post.id")).containsExactly(post);
    }

    @Test
    void whatAnEarlierReleaseHidStaysHidden() {
        expect(200, karmaIn("leeks", app.as(ANNA), "me", 5));
        Database.sql(
                "UPDATE social.profiles SET privacy = ?::jsonb WHERE user_id = ?::uuid",
                """
                {"default": {"showProfile": true, "showKarma": true}, "apps": {"%s": {"showProfile": false, "showKarma": true}}}""".formatted(app.id()),
                ANNA.id());
        assertReputationHiddenFromTheAppAlone();

        put(ANNA.request(), "/privacy", Map.of("showActivity", false));
        assertReputationHiddenFromTheAppAlone();

        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showKarma", true, "showExpertise", true));
        expect(200, importFile(ANNA, exportOf(ANNA).put("version", 1)));
        assertReputationHiddenFromTheAppAlone();
    }

    @Test
    void anImportClaimsNoAppAndNothingOfAnotherUsers() {
        String real = post(app.as(ANNA), "Real");
        String edited = post(app.as(ANNA), "Before");
        String others = post(BEN.request(), "Of another");
        put(OWNER.request(), "/privacy", Map.of("showProfile", false));
        String file = exportOf(ANNA).toString().replace("Before", "After");
        expect(200, BEN.request().delete(API + "/posts/" + others));
        Social.delete(ANNA);

        refused(409, "post_id_taken", importFile(ANNA, file.replace(real, others)));
        String hiddenUser =
                "\"follows\":[{\"did\":\"%s\",\"followedAt\":\"2020-01-01T00:00:00Z\"}]".formatted(OWNER.did());
        assertThat(expect(200, importFile(ANNA, file.replace("\"follows\":[]", hiddenUser)))
                        .getMap("imported"))
                .containsEntry("posts", 2)
                .containsEntry("postsWithoutApp", 1)
                .containsEntry("followsSkipped", 1);

        assertThat(read(BEN.request(), "/posts/" + real).getString("post.appId"))
                .isEqualTo(app.id());
        assertThat(read(BEN.request(), "/posts/" + edited).getMap("post")).doesNotContainKey("appId");
    }

    @Test
    void aPostThatIsImportedWithOrWithoutItsNameIsNotTheAppsAnyMore() {
        String id = post(app.as(ANNA), "Signed");
        ObjectNode file = exportOf(ANNA);
        Social.delete(ANNA);
        ((ObjectNode) file.at("/posts/0")).put("anonymous", true);

        expect(200, importFile(ANNA, file));

        assertThat(read(BEN.request(), "/posts/" + id).getMap("post"))
                .containsEntry("anonymous", true)
                .doesNotContainKey("appId");
    }

    @Test
    void aFileThatLacksASwitchDoesNotTurnItOn() {
        put(ANNA.request(), "/privacy", Map.of("showProfile", false));
        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showActivity", false));
        ObjectNode file = exportOf(ANNA);
        JsonNode before = file.get("privacy");
        file.putObject("privacy").put("showProfile", false);

        expect(200, importFile(ANNA, file));

        assertThat(exportOf(ANNA).get("privacy")).isEqualTo(before);
    }

    @Test
    void theMegaphoneDoesNotTellAnAppOfHiddenKarma() {
        put(ANNA.request(), "/privacy/" + app.id(), Map.of("showKarma", false));
        var promotion = Map.of("postId", post(ANNA.request(), "Fair"), "targetApps", List.of(app.id()));

        refused(403, "hidden_by_user", app.as(ANNA).body(promotion).post(API + "/megaphone"));
    }

    @Test
    void nobodyTakesOverTheRepliesToAPostWhoseAuthorIsNotKnown() {
        String gone = post(ANNA.request(), "Deleted before the upgrade");
        post(OWNER.request(), Map.of("text", "I agree", "replyTo", gone));
        ObjectNode file = exportOf(ANNA);
        expect(200, ANNA.request().delete(API + "/posts/" + gone));
        Database.sql("UPDATE social.deleted_posts SET author = NULL, as_posted = NULL WHERE id = ?::uuid", gone);

        assertThat(expect(200, importFile(BEN, file)).getInt("imported.posts")).isOne();
        assertThat(expect(200, importFile(BEN, file)).getInt("imported.posts")).isZero();

        refused(404, "post_not_found", OWNER.request().get(API + "/posts/" + gone));
    }

    private void assertReputationHiddenFromTheAppAlone() {
        refused(404, "profile_not_found", app.alone().get(API + anna + "/reputation"));
        assertThat(read(ANNA.request(), "/privacy/" + app.id()).getMap("privacy"))
                .containsEntry("showKarma", false)
                .containsEntry("showExpertise", false);
        assertThat(read(BEN.request(), anna + "/reputation").getMap("reputation.expertise"))
                .isEqualTo(Map.of("leeks", 5));
    }
}

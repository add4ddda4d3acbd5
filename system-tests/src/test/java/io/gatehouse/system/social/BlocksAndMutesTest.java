package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.exportOf;
import static io.gatehouse.system.social.Social.follow;
import static io.gatehouse.system.social.Social.importFile;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upvote;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BlocksAndMutesTest {

    private final Partner app = new Partner("notification.*").grantedBy(ANNA).grantedBy(BEN);

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN, OWNER);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void aBlockPartsTwoUsersInEveryAppUntilTheUserLiftsIt() {
        follow(ANNA.request(), BEN);
        follow(BEN.request(), ANNA);
        String id = post(ANNA.request(), "Leeks");
        String reply = post(BEN.request(), Map.of("text", "Boo", "replyTo", id));
        ObjectNode bens = exportOf(BEN);

        expect(200, app.as(ANNA).put(API + "/blocks/" + BEN.handle()));

        assertThat(read(OWNER.request(), profileOf(ANNA)).getMap("profile"))
                .containsEntry("followerCount", 0)
                .containsEntry("followingCount", 0);
        assertThat(read(ANNA.request(), "/notifications").getList("notifications"))
                .isEmpty();
        assertThat(read(app.as(ANNA), "/posts/" + id + "/replies").getList("replies"))
                .isEmpty();
        assertThat(List.of(
                        app.as(BEN).get(API + profileOf(ANNA)),
                        BEN.request().get(API + profileOf(ANNA) + "/reputation"),
                        BEN.request().put(API + "/follows/" + ANNA.id()),
                        upvote(BEN.request(), id),
                        BEN.request()
                                .body(Map.of("text", "Boo", "replyTo", id, "anonymous", true))
                                .post(API + "/posts")))
                .allSatisfy(answer -> expect(404, answer));
        expect(200, BEN.request().delete(API + "/posts/" + reply));
        assertThat(expect(200, importFile(BEN, bens)).getMap("imported"))
                .containsEntry("postsSkipped", 1)
                .containsEntry("followsSkipped", 1);

        ObjectNode annas = exportOf(ANNA);
        refused(403, "session_required", app.as(ANNA).delete(API + "/blocks/" + BEN.id()));
        expect(200, ANNA.request().delete(API + "/blocks/" + BEN.did()));
        follow(BEN.request(), ANNA);

        expect(200, importFile(ANNA, annas));
        assertThat(read(ANNA.request(), "/blocks").getList("blocks.handle")).containsExactly(BEN.handle());
        assertThat(read(ANNA.request(), "/profiles/me").getInt("profile.followerCount"))
                .isZero();
        refused(400, "self_block", ANNA.request().put(API + "/blocks/me"));
    }

    @Test
    void anAppNotifiesItsUserWithinItsLimitUnlessItIsMuted() throws SQLException {
        expect(200, ANNA.request().put(API + "/mutes/" + app.id()));
        refused(403, "muted_by_user", send(app.as(ANNA)));
        refused(403, "session_required", app.as(ANNA).delete(API + "/mutes/" + app.id()));
        ObjectNode export = exportOf(ANNA);
        expect(200, ANNA.request().delete(API + "/mutes/" + app.id()));

        // stack.env sets the limit to three.
        assertThat(Race.send(5, () -> app.as(ANNA), BlocksAndMutesTest::send))
                .containsExactlyInAnyOrder(201, 201, 201, 429, 429);

        expect(201, send(app.as(BEN)));
        refused(403, "forbidden", send(ANNA.request()));
        assertThat(read(ANNA.request(), "/notifications").getMap("notifications[0]"))
                .containsEntry("type", "app")
                .containsEntry("appName", "Test app")
                .containsEntry("detail", "Your edit was approved");
        app.awaitEvent("notification.created", "data.detail", "Your edit was approved");
        assertThat(notificationsThatThePreviousReleaseReads()).isZero();

        expect(200, importFile(ANNA, export));
        refused(403, "muted_by_user", send(app.as(ANNA)));
    }

    /** It would fail on a type that it does not know. */
    private static int notificationsThatThePreviousReleaseReads() throws SQLException {
        try (Connection database = Stack.shared().database();
                PreparedStatement count =
                        database.prepareStatement("SELECT count(*) FROM visible_notifications(NULL, ?::uuid)")) {
            database.setSchema("social");
            count.setString(1, ANNA.id());
            ResultSet row = count.executeQuery();
            row.next();
            return row.getInt(1);
        }
    }

    private static Response send(RequestSpecification caller) {
        return caller.body(Map.of("text", "Your edit was approved")).post(API + "/notifications");
    }
}

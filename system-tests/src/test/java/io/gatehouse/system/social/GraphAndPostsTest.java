package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.follow;
import static io.gatehouse.system.social.Social.picture;
import static io.gatehouse.system.social.Social.post;
import static io.gatehouse.system.social.Social.profileOf;
import static io.gatehouse.system.social.Social.put;
import static io.gatehouse.system.social.Social.read;
import static io.gatehouse.system.social.Social.startAfresh;
import static io.gatehouse.system.social.Social.upload;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.containsString;

import io.gatehouse.system.support.Database;
import io.restassured.path.json.JsonPath;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GraphAndPostsTest {
    private final String anna = profileOf(ANNA);

    @BeforeEach
    void reset() {
        startAfresh(ANNA, BEN, OWNER);
    }

    @Test
    void aFollowCountsOnceAndAPrivateOneShowsToNobodyElse() {
        assertThat(Race.send(6, BEN, request -> request.put(API + "/follows/" + ANNA.did())))
                .containsOnly(200);
        follow(ANNA.request(), BEN);
        assertThat(read(OWNER.request(), anna).getInt("profile.followerCount")).isEqualTo(1);
        assertThat(read(OWNER.request(), anna + "/friends").getList("friends.did"))
                .containsExactly(BEN.did());
        assertThat(read(ANNA.request(), "/notifications").getList("notifications.actor.did"))
                .containsExactly(BEN.did());

        put(BEN.request(), "/follows/" + ANNA.id(), Map.of("private", true));
        follow(BEN.request(), ANNA);
        assertThat(read(ANNA.request(), anna).getInt("profile.followerCount")).isZero();
        assertThat(read(ANNA.request(), anna + "/followers").getList("followers"))
                .isEmpty();
        assertThat(read(ANNA.request(), anna + "/friends").getList("friends")).isEmpty();
        assertThat(read(ANNA.request(), "/notifications").getList("notifications"))
                .isEmpty();
        assertThat(read(OWNER.request(), profileOf(BEN)).getInt("profile.followingCount"))
                .isZero();
        assertThat(read(BEN.request(), "/profiles/me/following").getList("following.private"))
                .containsExactly(true);

        try (var app = new Partner("follow.*").grantedBy(ANNA, "graph.write")) {
            assertThat(Race.send(2, () -> app.as(ANNA), request -> request.delete(API + "/follows/" + BEN.id())))
                    .containsOnly(200);
            app.awaitEvent("follow.deleted", "data.followeeId", BEN.id());
            refused(403, "missing_capabilities", app.as(ANNA).get(API + "/feed"));
        }
        assertThat(read(BEN.request(), "/profiles/me").getInt("profile.followerCount"))
                .isZero();
        refused(400, "self_follow", BEN.request().put(API + "/follows/me"));
        refused(404, "profile_not_found", BEN.request().put(API + "/follows/" + UUID.randomUUID()));
        refused(404, "profile_not_found", BEN.request().get(API + "/profiles/not-a-handle"));
    }

    @Test
    void theFeedPagesThroughAllAuthorsInOrder() {
        follow(BEN.request(), ANNA);
        follow(BEN.request(), OWNER);
        List<String> written = Stream.of(ANNA, OWNER, ANNA, ANNA, ANNA, OWNER, ANNA)
                .map(author -> post(author.request(), "Hello"))
                .toList();
        refused(404, "post_not_found", BEN.request().delete(API + "/posts/" + written.get(0)));
        expect(200, ANNA.request().delete(API + "/posts/" + written.get(0)));

        List<String> seen = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonPath page = read(BEN.request(), "/feed?limit=2&cursor=" + cursor);
            page.<String>getList("feed.post.id").forEach(id -> seen.add(0, id));
            cursor = page.getString("cursor");
        }
        assertThat(seen).isEqualTo(written.subList(1, written.size()));
    }

    @Test
    void anActivityNotifiesEveryFollowerOnceHoweverManyBatchesThatTakes() {
        follow(BEN.request(), ANNA);
        Database.sql("""
                WITH fans AS (
                    INSERT INTO social.profiles (user_id, did, handle, privacy)
                    SELECT gen_random_uuid(), 'did:web:fan' || n, 'fan.test', '{"default": {"showProfile": false}, "apps": {}}'
                    FROM generate_series(1, 600) n RETURNING user_id)
                INSERT INTO social.follows (follower_id, followee_id, id, private, created_at)
                SELECT user_id, ?::uuid, overlay(user_id::text PLACING '00' FROM 1)::uuid, true, now() FROM fans""", ANNA.id());

        expect(
                201,
                ANNA.request()
                        .body(Map.of("type", "stream.started", "notify", true))
                        .post(API + "/activities"));

        await().until(() -> Database.sql("SELECT 1 FROM social.broadcasts WHERE user_id = ?::uuid", ANNA.id())
                .isEmpty());
        assertThat(Database.sql("SELECT user_id FROM social.notifications WHERE actor_id = ?::uuid", ANNA.id()))
                .hasSize(601)
                .doesNotHaveDuplicates();
        String id = read(BEN.request(), "/notifications").getString("notifications[0].id");
        follow(OWNER.request(), BEN);
        expect(200, BEN.request().body(Map.of("ids", List.of(id))).post(API + "/notifications/ack"));
        assertThat(read(BEN.request(), "/notifications").getList("notifications.read"))
                .containsExactly(false, true);
        expect(200, BEN.request().post(API + "/notifications/ack"));
        assertThat(read(BEN.request(), "/notifications").getList("notifications.read"))
                .containsExactly(true, true);
    }

    @Test
    void anImageIsKnownByItsContent() throws Exception {
        byte[] png = picture(520);
        JsonPath stored = expect(201, upload(ANNA.request(), png));
        String url = stored.getString("media.url");
        assertThat(url)
                .endsWith(HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(png)));
        assertThat(BEN.request()
                        .get(url)
                        .then()
                        .statusCode(200)
                        .contentType("image/png")
                        .header("X-Content-Type-Options", "nosniff")
                        .header("Cache-Control", containsString("private, max-age=60"))
                        .extract()
                        .asByteArray())
                .isEqualTo(png);
        post(ANNA.request(), Map.of("media", Map.of("type", "video", "url", "ipfs://bafyexample", "thumbnail", url)));

        refused(400, "not_an_image", upload(ANNA.request(), "<svg onload='alert(1)'></svg>".getBytes(UTF_8)));
        refused(400, "not_an_image", upload(ANNA.request(), new byte[0]));
        refused(413, "too_large", upload(ANNA.request(), picture(620)));
        expect(201, upload(ANNA.request(), picture(520)));
        refused(409, "media_allowance_used", upload(ANNA.request(), picture(520)));
        expect(200, ANNA.request().delete(url));
        refused(404, "media_not_found", BEN.request().get(url));
    }

    @Test
    void aBadPostIsRefusedByField() {
        Map.of(
                        "{\"text\": \" \"}",
                        "text",
                        "{\"text\": \"a\\u0000\"}",
                        "text",
                        "{\"text\": \"%s\"}".formatted("x".repeat(5001)),
                        "5000",
                        "{\"media\": {\"type\": \"image\", \"url\": \"javascript:alert(1)\"}}",
                        "media.url",
                        "{\"media\": {}}",
                        "media.type",
                        "{\"text\": \"a\", \"replyTo\": \"yesterday\"}",
                        "replyTo",
                        "{\"text\": \"a\", \"metadata\": {\"a\": %s}}".formatted("[".repeat(20) + "]".repeat(20)),
                        "metadata")
                .forEach((body, cause) -> assertThat(refused(
                                400,
                                "invalid_request",
                                ANNA.request().body(body).post(API + "/posts")))
                        .contains(cause));
        assertThat(read(ANNA.request(), "/profiles/me/posts").getList("posts")).isEmpty();
    }
}

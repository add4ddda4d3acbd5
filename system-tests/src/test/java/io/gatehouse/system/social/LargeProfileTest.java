package io.gatehouse.system.social;

import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Database;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A user with thousands of followers holds up nobody else. */
class LargeProfileTest {
    private static final int FOLLOWERS = 2_500;

    private final SignedInUser star = SignedInUser.newcomer();
    private final SignedInUser other = SignedInUser.newcomer();

    @BeforeEach
    void gatherFollowers() {
        Social.follow(star.request(), other);
        Database.sql("""
        WITH fans AS (
            INSERT INTO social.profiles (user_id, did, handle)
            SELECT gen_random_uuid(), 'did:web:fan.example', 'fan.example' FROM generate_series(1, ?)
            RETURNING user_id)
        INSERT INTO social.follows (follower_id, followee_id, id, private, created_at)
        SELECT user_id, ?::uuid, lpad(to_hex(row_number() OVER ()), 32, '0')::uuid, false, now() FROM fans""", FOLLOWERS, star.id());
    }

    @Test
    void aDeletionThatTakesLongHidesTheProfileAtOnceAndEndsByItself() throws SQLException {
        try (var slow = Database.locking(
                "SELECT FROM social.follows WHERE followee_id = '%s' LIMIT 1 FOR UPDATE".formatted(star.id()))) {
            assertThat(expect(200, star.request().delete(API + "/profiles/me")).getString("message"))
                    .contains("still being removed");

            refused(404, "profile_not_found", other.request().get(API + Social.profileOf(star)));
            refused(
                    409,
                    "profile_being_deleted",
                    star.request().body(Map.of("text", "Back")).post(API + "/posts"));
            refused(409, "profile_being_deleted", star.request().put(API + "/follows/" + other.id()));
        }

        await().until(() -> Database.sql("SELECT FROM social.profiles WHERE user_id = ?::uuid", star.id())
                .isEmpty());
        assertThat(Social.read(other.request(), "/profiles/me").getInt("profile.followerCount"))
                .isZero();
        Social.post(star.request(), "Back");
    }

    @Test
    void notificationsThatKeepFailingHoldUpNobodyElses() {
        try (var fault =
                Database.refuse("social.notifications", "actor_id = '%s' AND type = 'activity'".formatted(star.id()))) {
            Stream.of(star, other)
                    .forEach(user -> expect(
                            201,
                            user.request()
                                    .body(Map.of("type", "went_live", "notify", true))
                                    .post(API + "/activities")));

            await().until(() -> Social.read(star.request(), "/notifications")
                    .getList("notifications.type")
                    .contains("activity"));
        }
        await().until(() -> Database.value(
                        "SELECT count(*) FROM social.notifications WHERE actor_id = ?::uuid AND type = 'activity'",
                        star.id())
                .equals((long) FOLLOWERS));
    }
}

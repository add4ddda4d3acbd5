package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Social.API;
import static io.gatehouse.system.social.Social.exportOf;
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
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Database;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PortabilityTest {
    private static final List<String> RESTORED = List.of(
            "/profile/displayName",
            "/profile/bio",
            "/profile/avatar",
            "/profile/metadata",
            "/privacy",
            "/follows",
            "/posts",
            "/media");

    private ObjectNode export;

    @BeforeEach
    void fillAndExport() {
        startAfresh(ANNA, BEN, OWNER);
        String avatar = expect(201, upload(ANNA.request(), picture(8))).getString("media.url");
        put(
                ANNA.request(),
                "/profiles/me",
                Map.of(
                        "displayName",
                        "Änna 🌱",
                        "bio",
                        "Leeks\nand chess",
                        "avatar",
                        avatar,
                        "metadata",
                        Map.of("plot", 7)));
        post(ANNA.request(), Map.of("text", "Grüße", "replyTo", post(ANNA.request(), "First")));
        put(ANNA.request(), "/privacy/some-app", Map.of("showKarma", false));
        put(ANNA.request(), "/follows/" + OWNER.id(), Map.of("private", true));
        follow(ANNA.request(), BEN);
        follow(BEN.request(), ANNA);
        export = exportOf(ANNA);
    }

    @Test
    void exportDeleteAndImportGiveBackAllButReputationAndFollowers() {
        try (var app = new Partner().awardingKarma().grantedBy(ANNA)) {
            expect(200, karma(app.as(ANNA), "me", 20, "earned"));
        }
        export = exportOf(ANNA);
        assertThat(Stream.of("posts", "follows", "followers", "karma", "notifications")
                        .map(list -> export.path(list).size()))
                .containsExactly(2, 2, 1, 1, 2);

        startAfresh(ANNA);
        refused(404, "profile_not_found", BEN.request().get(API + profileOf(ANNA)));
        assertThat(read(BEN.request(), "/profiles/me").getMap("profile"))
                .containsEntry("followerCount", 0)
                .containsEntry("followingCount", 0);
        for (String table : List.of("profiles", "follows", "entries", "karma_ledger", "notifications", "media")) {
            assertThat(Database.sql("SELECT 1 FROM social." + table + " t WHERE strpos(t::text, ?) > 0", ANNA.id()))
                    .as(table)
                    .isEmpty();
        }

        assertThat(expect(200, send(ANNA, export.toString().getBytes(UTF_8))).getMap("imported"))
                .isEqualTo(Map.of(
                        "posts",
                        2,
                        "postsWithoutApp",
                        0,
                        "postsSkipped",
                        0,
                        "media",
                        1,
                        "follows",
                        2,
                        "followsSkipped",
                        0));
        expect(200, send(ANNA, export.toString().getBytes(UTF_8)));

        assertRestored();
        assertThat(read(ANNA.request(), "/profiles/me").getMap("profile"))
                .containsEntry("karma", 0)
                .containsEntry("badges", List.of());
        assertThat(read(BEN.request(), "/profiles/me").getInt("profile.followerCount"))
                .isEqualTo(1);
    }

    @Test
    void theFileIsTakenAsEditorsSaveItAndPastTheUsualLimit() {
        String windows = export.toPrettyString().replace("\n", "\r\n");
        for (byte[] file : List.of(
                ("\uFEFF" + windows).getBytes(UTF_8),
                ("\uFEFF" + windows).getBytes(UTF_16LE),
                windows.getBytes(UTF_16))) {
            startAfresh(ANNA);
            expect(200, send(ANNA, file));
            assertRestored();
        }

        ObjectNode model = (ObjectNode) export.at("/posts/1");
        for (int n = 0; n < 450; n++) {
            export.withArray("posts")
                    .add(model.deepCopy()
                            .put("id", "018f0000-0000-7000-8000-%012d".formatted(450 - n))
                            .put("text", "x".repeat(4_000)));
        }
        byte[] large = export.toString().getBytes(UTF_8);
        assertThat(large.length).isGreaterThan(1 << 20);
        assertThat(expect(200, send(ANNA, large)).getInt("imported.posts")).isEqualTo(450);
        assertRestored();
    }

    @Test
    void aBrokenFileChangesNothingAndNamesTheCause() {
        String whole = export.toString();
        refused(
                409,
                "post_id_taken",
                send(BEN, whole.replace(BEN.did(), ANNA.did()).getBytes(UTF_8)));
        startAfresh(ANNA);
        JsonNode empty = exportOf(ANNA);

        Map.of(
                        whole.substring(0, whole.length() - 20),
                        "breaks off",
                        whole + "{}",
                        "goes on after the end",
                        "",
                        "must be a JSON object",
                        "{}",
                        "lacks format, version, profile, privacy",
                        whole.replace("\"version\":2", "\"version\":3"),
                        "In version, the value must be 1 to 2",
                        whole.replace("\"First\"", "7"),
                        "In posts[1], text must be text",
                        whole.replace(export.at("/posts/1/id").asText(), "ffffffff-ffff-7000-8000-000000000000"),
                        "In posts[1], id",
                        whole.replace("\"data\":\"iVBOR", "\"data\":\"AAAAA"),
                        "In media[0], The content must be",
                        whole.replace("\"showKarma\":false", "\"showKarma\":[]"),
                        "In privacy, apps.some-app.showKarma")
                .forEach((file, cause) -> assertThat(refused(400, "invalid_export", send(ANNA, file.getBytes(UTF_8))))
                        .contains(cause));
        assertThat(refused(400, "invalid_export", send(ANNA, whole.getBytes(ISO_8859_1))))
                .contains("not valid UTF-8");

        assertThat(exportOf(ANNA)).isEqualTo(empty);
    }

    private void assertRestored() {
        JsonNode now = exportOf(ANNA);
        RESTORED.forEach(part -> assertThat(now.at(part)).as(part).isEqualTo(export.requiredAt(part)));
    }

    private static Response send(SignedInUser user, byte[] file) {
        return user.request().contentType("application/octet-stream").body(file).post(API + "/import");
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static io.gatehouse.system.support.Answers.expect;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlobsAndValuesTest {
    private static Community community;

    @BeforeAll
    static void create() {
        community = Community.create("open").takingPosts().with(ANNA);
    }

    @Test
    void aFileInARecordIsServedByteForByte() {
        byte[] picture = Social.picture(700);
        assertRefused(upload(BEN, "image/png", picture), 403, "missing_permission", "createPosts");
        JsonPath uploaded = expect(201, upload(ANNA, "image/png", picture));
        assertRefused(BEN.request().get(uploaded.getString("url")), 404, "blob_not_found", "refers to it");

        expect(201, create(Map.of("image", uploaded.getMap("blob"))));

        Response served = Api.withKey(Api.registerApp().key()).get(uploaded.getString("url"));
        assertThat(served.contentType()).isEqualTo("image/png");
        assertThat(served.asByteArray()).isEqualTo(picture);
        assertRefused(change(Map.of("avatar", uploaded.getMap("blob"))), 400, "invalid_request", "1,000,000 bytes");
    }

    @Test
    void aFileThatABrowserWouldRunIsServedAsBytes() {
        JsonPath uploaded = expect(201, upload(ANNA, "text/html", "<script>alert(1)</script>".getBytes(UTF_8)));
        expect(201, create(Map.of("page", uploaded.getMap("blob"))));

        assertThat(BEN.request().get(uploaded.getString("url")).contentType()).isEqualTo("application/octet-stream");
        assertRefused(upload(ANNA, "image/png", new byte[0]), 400, "invalid_request", "bytes of a file");
    }

    @Test
    void theAvatarBannerAndGuidelinesAreSetAndRemoved() {
        JsonPath avatar = expect(201, upload(OWNER, "image/png", Social.picture(4)));
        JsonPath banner = expect(201, upload(OWNER, "image/png", Social.picture(8)));

        JsonPath set = expect(
                200,
                change(Map.of(
                        "avatar", avatar.getMap("blob"), "banner", banner.getMap("blob"), "guidelines", "Be kind")));
        assertThat(set.getMap("community"))
                .containsAllEntriesOf(Map.of(
                        "avatarUrl",
                        avatar.getString("url"),
                        "bannerUrl",
                        banner.getString("url"),
                        "guidelines",
                        "Be kind"));

        JsonPath removed = expect(200, change(Map.of("avatar", Map.of(), "guidelines", "")));
        assertThat(removed.getMap("community")).doesNotContainKeys("avatarUrl", "guidelines");
        assertThat(community.repo().only(Repo.PROFILE).path("value").fieldNames())
                .toIterable()
                .contains("banner")
                .doesNotContain("avatar", "guidelines");
        BEN.request().get(banner.getString("url")).then().statusCode(200);
    }

    @Test
    void lengthsAreCountedInBytesAsTheLexiconCountsThem() {
        expect(200, change(Map.of("displayName", "ж".repeat(32))));
        assertRefused(change(Map.of("displayName", "ж".repeat(33))), 400, "invalid_request", "64 bytes");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "8202522731445525542",
                "0.5",
                "\"\\ud800\"",
                "{\"$link\": \"nothing\"}",
                "{\"$bytes\": \"?\"}",
                "{\"$type\": \"blob\"}"
            })
    void aValueOutsideTheDataModelIsRefusedByName(String value) {
        assertRefused(create(value), 400, "invalid_request", "odd");
    }

    @Test
    void whatIsServedIsWhatTheRepositoryHasUnderThatCid() {
        JsonNode answer = create("[1.0, 1e3, 9007199254740991, {\"$bytes\": \"aGk=\"}, \"🌱\", null]")
                .as(JsonNode.class);

        assertThat(community.repo().records(POSTS))
                .filteredOn(record -> record.path("cid").equals(answer.path("cid")))
                .singleElement()
                .extracting(record -> record.path("value"))
                .isEqualTo(answer.path("value"));
    }

    private static Response upload(SignedInUser user, String type, byte[] content) {
        return user.request().contentType(type).body(content).post(Community.ALL + "/blobs/" + community.did());
    }

    private static Response create(Map<String, ?> record) {
        return ANNA.request()
                .body(Map.of("collection", POSTS, "record", record))
                .post(community.path("/records"));
    }

    private static Response create(String json) {
        return ANNA.request()
                .body("{\"collection\": \"%s\", \"record\": {\"odd\": %s}}".formatted(POSTS, json))
                .post(community.path("/records"));
    }

    private static Response change(Map<String, ?> fields) {
        return OWNER.request().body(fields).put(community.path(""));
    }
}

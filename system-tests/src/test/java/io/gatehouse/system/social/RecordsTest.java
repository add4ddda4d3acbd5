package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.matchesPattern;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.SignedInUser;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private static Community community;

    @BeforeAll
    static void create() {
        community = Community.create("open").with(ANNA, BEN).updated(Map.of("collections", List.of(POSTS)));
    }

    @Test
    void aRecordIsCreatedChangedAndDeletedInTheRepositoryAndPartnersHearOfEach() {
        try (var partner = new Partner("record.*")) {
            JsonPath created = ANNA.request()
                    .body(Map.of("collection", POSTS, "record", Map.of("text", "Grüße 🌱")))
                    .post(community.path("/records"))
                    .then()
                    .statusCode(201)
                    .body("record.rkey", matchesPattern("[2-7a-j][2-7a-z]{12}"))
                    .extract()
                    .jsonPath();
            String rkey = created.getString("record.rkey");
            String uri = created.getString("record.uri");
            JsonNode stored =
                    community.repo().records(POSTS, "text", "Grüße 🌱").get(0);
            assertThat(List.of(stored.path("uri").asText(), stored.path("cid").asText()))
                    .containsExactly(uri, created.getString("record.cid"));
            assertThat(partner.awaitEvent("record.created", "data.uri", uri).getMap("data"))
                    .isEqualTo(Map.of(
                            "communityDid",
                            community.did(),
                            "collection",
                            POSTS,
                            "rkey",
                            rkey,
                            "uri",
                            uri,
                            "userDid",
                            ANNA.did()));

            String path = community.path("/records/" + POSTS + "/" + rkey);
            assertRefused(
                    BEN.request().body(post(rkey, "Mine now")).put(community.path("/records")),
                    403,
                    "missing_permission",
                    "moderatePosts");
            assertRefused(BEN.request().delete(path), 403, "missing_permission", "moderatePosts");
            ANNA.request()
                    .body(post(rkey, "Edited"))
                    .put(community.path("/records"))
                    .then()
                    .statusCode(200);
            BEN.request().get(path).then().body("record.value.text", equalTo("Edited"));
            BEN.request()
                    .get(community.path("/records/" + POSTS + "?limit=1"))
                    .then()
                    .body("records.uri", contains(uri));
            partner.awaitEvent("record.updated", "data.uri", uri);

            OWNER.request().delete(path).then().statusCode(200);
            assertThat(partner.awaitEvent("record.deleted", "data.uri", uri).getString("data.userDid"))
                    .isEqualTo(OWNER.did());
            assertThat(community.repo().records(POSTS, "text", "Edited")).isEmpty();
            assertRefused(BEN.request().get(path), 404, "record_not_found", "no such record");
        }
    }

    @Test
    void creatingReplacesNothingButCanBeRepeated() {
        community
                .account()
                .call(
                        "repo.putRecord",
                        Map.of(
                                "repo",
                                community.did(),
                                "collection",
                                POSTS,
                                "rkey",
                                "rules",
                                "record",
                                Map.of("text", "Be kind")));
        assertRefused(create(ANNA, post("rules", "Anything goes")), 409, "record_exists", "this key");

        create(ANNA, post("hello", "First")).then().statusCode(201);
        String revision = community.repo().revision();
        create(ANNA, post("hello", "First")).then().statusCode(201);
        assertRefused(create(ANNA, post("hello", "Second")), 409, "record_exists", "this key");
        assertRefused(create(BEN, post("hello", "First")), 409, "record_exists", "this key");
        assertThat(community.repo().revision()).isEqualTo(revision);
    }

    @Test
    void onlyListedCollectionsAreWrittenAndNeverThePlatformsOwn() {
        assertRefused(
                create(OWNER, Map.of("collection", "com.example.other", "record", Map.of())),
                403,
                "collection_not_allowed",
                "does not list");
        assertRefused(
                create(OWNER, Map.of("collection", Repo.PROOF, "record", Map.of())),
                403,
                "collection_not_allowed",
                "Only the platform");
        assertRefused(
                OWNER.request().delete(community.path("/records/" + Repo.PROFILE + "/self")),
                404,
                "record_not_found",
                "no such record");
        assertRefused(
                OWNER.request()
                        .body(Map.of("collections", List.of(Repo.ADMINS)))
                        .put(community.path("")),
                400,
                "invalid_request",
                Repo.ADMINS);
        assertRefused(
                ANNA.request().body(Map.of("collections", List.of())).put(community.path("")),
                403,
                "missing_permission",
                "manageRoles");
    }

    @Test
    void aBadRecordIsRefusedWithItsCause() {
        assertRefused(create(ANNA, post("a/b", "x")), 400, "invalid_request", "rkey");
        assertRefused(create(ANNA, Map.of("collection", POSTS)), 400, "invalid_request", "record");
        assertRefused(create(ANNA, Map.of("collection", POSTS, "record", "text")), 400, "invalid_request", "record");
        assertRefused(
                create(ANNA, Map.of("collection", POSTS, "record", Map.of("$type", Repo.PROOF))),
                400,
                "invalid_request",
                "$type");
        assertRefused(
                ANNA.request().get(Community.ALL + "/did:plc:none/records/" + POSTS),
                404,
                "community_not_found",
                "no such community");
    }

    private static Response create(SignedInUser user, Map<String, Object> request) {
        return user.request().body(request).post(community.path("/records"));
    }

    private static Map<String, Object> post(String rkey, String text) {
        return Map.of("collection", POSTS, "rkey", rkey, "record", Map.of("text", text));
    }
}

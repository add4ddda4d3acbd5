package io.gatehouse.system.social;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.support.Stack;
import java.util.List;

/** Reads a repository at the PDS itself. */
record Repo(String pds, String did) {
    static final String MEMBERSHIP = "community.opensocial.membership";
    static final String PROOF = "community.opensocial.membershipProof";
    static final String PROFILE = "community.opensocial.profile";
    static final String ADMINS = "community.opensocial.admins";

    Repo(String did) {
        this(Stack.shared().env("PDS_URL"), did);
    }

    static Repo of(PdsAccount account) {
        return new Repo(account.pds(), account.did());
    }

    List<JsonNode> records(String collection) {
        return given().queryParams("repo", did, "collection", collection, "limit", 100)
                .get(xrpc("repo.listRecords"))
                .then()
                .statusCode(200)
                .extract()
                .as(JsonNode.class)
                .path("records")
                .valueStream()
                .toList();
    }

    /** Those whose field has this value. */
    List<JsonNode> records(String collection, String field, String value) {
        return records(collection).stream()
                .filter(record -> value.equals(record.path("value").path(field).asText()))
                .toList();
    }

    /** Of the only one whose field has this value. */
    String uriOf(String collection, String field, String value) {
        List<JsonNode> found = records(collection, field, value);
        assertThat(found).hasSize(1);
        return found.get(0).path("uri").asText();
    }

    JsonNode only(String collection) {
        List<JsonNode> all = records(collection);
        assertThat(all).hasSize(1);
        return all.get(0);
    }

    /** Changes with every write. */
    String revision() {
        return given().queryParam("did", did)
                .get(xrpc("sync.getLatestCommit"))
                .then()
                .statusCode(200)
                .extract()
                .path("rev");
    }

    private String xrpc(String method) {
        return pds + "/xrpc/com.atproto." + method;
    }
}

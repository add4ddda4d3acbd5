package io.gatehouse.system.social;

import static org.awaitility.Awaitility.await;

import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A community on a new account at the PDS, owned by {@link Cast#OWNER}. */
record Community(PdsAccount account) {
    static final String ALL = "/api/v1/communities";
    static final String POSTS = "com.example.forum.post";

    static Community create(String type) {
        return create(Cast.OWNER.request(), Map.of("type", type));
    }

    /** One whose calls to its PDS go through the proxy. */
    static Community behind(PdsProxy proxy) {
        return create(Api.asOperator(), Map.of("owner", Cast.OWNER.did(), "pdsUrl", proxy.url()));
    }

    static Community create(RequestSpecification caller, Map<String, String> fields) {
        var community = new Community(PdsAccount.create());
        community.bootstrap(caller, fields).then().statusCode(201);
        return community;
    }

    Response bootstrap(RequestSpecification caller, Map<String, String> fields) {
        var request = new HashMap<>(
                Map.of("did", did(), "appPassword", account.password(), "displayName", "Gardeners", "type", "open"));
        request.putAll(fields);
        return caller.body(request).post(ALL);
    }

    String did() {
        return account.did();
    }

    String path(String rest) {
        return ALL + "/" + did() + rest;
    }

    Repo repo() {
        return new Repo(did());
    }

    Response join(SignedInUser user) {
        return user.request().post(path("/members/join"));
    }

    Community with(SignedInUser... members) {
        Stream.of(members).forEach(user -> join(user).then().statusCode(200));
        return this;
    }

    Community updated(Map<String, ?> fields) {
        Cast.OWNER.request().body(fields).put(path("")).then().statusCode(200);
        return this;
    }

    Response assign(SignedInUser by, SignedInUser member, String role) {
        return by.request().body(Map.of("role", role)).put(path("/members/" + member.did() + "/role"));
    }

    List<String> memberDids() {
        return Cast.OWNER
                .request()
                .get(path("/members"))
                .then()
                .statusCode(200)
                .extract()
                .path("members.did");
    }

    /** The types of all the events about a user that the service has committed, in order. */
    List<String> eventsAbout(SignedInUser user) {
        await("the outbox is empty")
                .until(() -> Database.sql("SELECT 1 FROM social.outbox WHERE record_key = ?", did())
                        .isEmpty());
        return Topics.read("events", did()).stream()
                .map(Topics.Message::json)
                .filter(event -> user.did().equals(event.getString("data.memberDid")))
                .map(event -> event.getString("type"))
                .toList();
    }
}

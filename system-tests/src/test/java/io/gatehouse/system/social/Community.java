package io.gatehouse.system.social;

import static io.gatehouse.system.support.Answers.expect;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** A community on a new account at the PDS, owned by {@link Cast#OWNER}. */
record Community(PdsAccount account) {
    static final String ALL = "/api/v1/communities";
    static final String POSTS = "com.example.forum.post";
    private static final String MARKS = "com.example.mark";

    static Community create(String type) {
        return create(Cast.OWNER.request(), Map.of("type", type));
    }

    /** One whose calls to its PDS go through the proxy. */
    static Community behind(PdsProxy proxy) {
        return create(Api.asOperator(), Map.of("owner", Cast.OWNER.did(), "pdsUrl", proxy.url()));
    }

    static Community create(RequestSpecification caller, Map<String, String> fields) {
        return create(PdsAccount.create(), caller, fields);
    }

    static Community create(PdsAccount account, RequestSpecification caller, Map<String, String> fields) {
        var community = new Community(account);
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
        return Repo.of(account);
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

    Community takingPosts() {
        return updated(Map.of("collections", List.of(POSTS)));
    }

    Response post(RequestSpecification caller, String rkey, String text) {
        return caller.body(Map.of("collection", POSTS, "rkey", rkey, "record", Map.of("text", text)))
                .post(path("/records"));
    }

    String pathOfPost(String rkey) {
        return path("/records/" + POSTS + "/" + rkey);
    }

    /** As its Owner sees it. */
    JsonPath read(String rest) {
        return expect(200, Cast.OWNER.request().get(path(rest)));
    }

    /** Null for someone who is not listed. */
    String roleOf(String did) {
        return read("/members").getString("members.find { it.did == '%s' }?.role".formatted(did));
    }

    /** The list is {@code bans} or {@code invitations}. */
    Response list(SignedInUser by, String list, String name) {
        return by.request().body(Map.of("memberDid", name)).post(path("/" + list));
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
        return eventsWith("memberDid", user.did());
    }

    List<String> eventsWith(String field, String value) {
        return events().stream()
                .filter(event -> value.equals(event.getString("data." + field)))
                .map(event -> event.getString("type"))
                .toList();
    }

    List<JsonPath> events() {
        await("the outbox is empty")
                .until(() -> Database.sql("SELECT 1 FROM social.outbox WHERE record_key = ?", did())
                        .isEmpty());
        return Topics.read("events", did()).stream().map(Topics.Message::json).toList();
    }

    /** Until the service has heard of all that the repository holds now, and has nothing left to compare. */
    Community settled() {
        String rkey = UUID.randomUUID().toString();
        account.put(MARKS, rkey, Map.of());
        await("the mark is in the index")
                .until(() -> Api.asOperator()
                                .get(path("/records/" + MARKS + "/" + rkey))
                                .statusCode()
                        == 200);
        await("no check waits")
                .until(() -> Database.sql("SELECT 1 FROM social.checks WHERE ? IN (did, subject)", did())
                        .isEmpty());
        return this;
    }
}

package io.gatehouse.system.social;

import static io.gatehouse.system.support.Answers.expect;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An app with a webhook. */
final class Partner implements AutoCloseable {
    final Api.App app = Api.registerApp();
    private final Receiver receiver = new Receiver();

    Partner(String... events) {
        if (events.length > 0) {
            Api.subscribe(app, receiver, events);
        }
    }

    String id() {
        return app.id();
    }

    /** Only an operator can give an app this right. */
    Partner awardingKarma() {
        return given("reputation.write");
    }

    Partner given(String capability) {
        List<String> capabilities =
                new ArrayList<>(Api.asOperator().get("/api/v1/apps/{id}", id()).<List<String>>path("app.capabilities"));
        capabilities.add(capability);
        Api.asOperator()
                .body(Map.of("capabilities", capabilities))
                .patch("/api/v1/admin/apps/{id}", id())
                .then()
                .statusCode(200);
        return this;
    }

    /** With no capability named, the user grants all that the app has. */
    Partner grantedBy(SignedInUser user, String... capabilities) {
        Consents.grant(app, user, capabilities);
        return this;
    }

    RequestSpecification as(SignedInUser user) {
        return Api.withKey(app.key()).header("X-Acting-User", user.id());
    }

    RequestSpecification alone() {
        return Api.withKey(app.key());
    }

    /** Its whole event log, as text. */
    String log() {
        StringBuilder log = new StringBuilder();
        for (String cursor = "0"; ; ) {
            Response page = alone().get("/api/v1/events?limit=100&cursor=" + cursor);
            if (expect(200, page).getList("events").isEmpty()) {
                return log.toString();
            }
            log.append(page.asString());
            cursor = page.jsonPath().getString("cursor");
        }
    }

    /** The bodies received so far. */
    List<JsonPath> received(String type) {
        return receiver.requests().stream()
                .map(Receiver.Request::json)
                .filter(event -> type.equals(event.getString("type")))
                .toList();
    }

    /** Waits for an event that has this value at this path. */
    JsonPath awaitEvent(String type, String path, String value) {
        return await(type + " with " + value)
                .until(
                        () -> received(type).stream()
                                .filter(event -> value.equals(event.getString(path)))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    /** A live webhook would go on sending public events to a port that another test may get next. */
    @Override
    public void close() {
        Api.asOperator().delete("/api/v1/apps/{id}", id()).then().statusCode(200);
        receiver.close();
    }
}

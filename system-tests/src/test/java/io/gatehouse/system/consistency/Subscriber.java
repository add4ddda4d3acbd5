package io.gatehouse.system.consistency;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** An app with one webhook, on any stack, and what an operator does to it. */
final class Subscriber implements AutoCloseable {
    static final String CHAT = "chat.message.sent";

    final Api.App app;
    final Receiver receiver = new Receiver();
    final String webhookId;
    private final Stack stack;

    Subscriber(Stack stack) {
        this.stack = stack;
        this.app = Api.registerApp(stack, Map.of());
        this.webhookId = expect(
                        201,
                        Api.withKey(stack, app.key())
                                .body(Map.of("url", receiver.url(), "events", List.of("chat.*", "member.joined")))
                                .post("/api/v1/webhooks"))
                .getString("webhook.id");
    }

    static String someone() {
        return UUID.randomUUID().toString();
    }

    /** Gives the grant's id. */
    String grant(String user, String... capabilities) {
        return expect(200, approve(user, capabilities)).getString("grant.grantId");
    }

    Response approve(String user, String... capabilities) {
        Map<String, Object> ask = Map.of(
                "scope",
                "resources.read",
                "subjectType",
                "user",
                "subjectId",
                user,
                "capabilities",
                capabilities.length == 0 ? List.of("chat.read") : List.of(capabilities));
        String request = expect(201, Api.withKey(stack, app.key()).body(ask).post(path() + "/consent-requests"))
                .getString("consentRequest.requestId");
        return operator().post("/users/me/consent-requests/{id}/approve", request);
    }

    Response withdraw(String grant) {
        return operator().delete("/users/me/grants/{id}", grant);
    }

    void moveTo(String status) {
        review(Map.of("status", status));
    }

    void setCapabilities(String... capabilities) {
        review(Map.of("capabilities", List.of(capabilities)));
    }

    void review(Map<String, ?> change) {
        expect(200, operator().body(change).patch("/api/v1/admin/apps/{id}", app.id()));
    }

    void setActive(boolean active) {
        expect(200, operator().body(Map.of("active", active)).put("/api/v1/webhooks/{id}", webhookId));
    }

    /** Gives the event's id. */
    String publish(String audience) {
        return expect(
                        202,
                        operator()
                                .body(Map.of("type", CHAT, "audience", audience, "data", Map.of()))
                                .post("/api/v1/events"))
                .getString("id");
    }

    List<String> received() {
        return receiver.requests().stream()
                .map(request -> request.json().getString("id"))
                .toList();
    }

    void awaitReceived(String... events) {
        await().untilAsserted(() -> assertThat(received()).contains(events));
    }

    int verify(String key) {
        return Api.withKey(stack, key).post("/api/v1/apps/verify").statusCode();
    }

    String path() {
        return "/api/v1/apps/" + app.id();
    }

    RequestSpecification operator() {
        return Api.asOperator(stack);
    }

    /** Or other tests' public events would be sent to a port that is no longer this one's. */
    @Override
    public void close() {
        operator().delete("/api/v1/webhooks/{id}", webhookId);
        receiver.close();
    }
}

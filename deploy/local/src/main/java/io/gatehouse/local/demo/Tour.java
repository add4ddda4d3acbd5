package io.gatehouse.local.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.local.demo.DemoClient.Credential;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;

/** The main job, told step by step. It plays the operator, a partner and one of the platform's services. */
final class Tour {

    private static final String APPS = "/api/v1/apps/";
    private static final String EVENT_TYPE = "member.joined";
    /** A parser on the way would lose the trailing zero. */
    private static final String EVENT_DATA = "{\"handle\":\"alice.test\",\"karma\":4.50}";

    private record App(String id, String key) {}

    private final DemoClient gateway;
    private final DemoPublisher publisher;
    private final PartnerEndpoint endpoint;
    private int steps;

    Tour(DemoClient gateway, DemoPublisher publisher, PartnerEndpoint endpoint) {
        this.gateway = gateway;
        this.publisher = publisher;
        this.endpoint = endpoint;
    }

    void run(String operatorKey) throws IOException, InterruptedException {
        App app = register(operatorKey);
        verify(app);
        String secret = subscribe(app);
        String eventId = publish(app);
        receive(eventId, secret);
        App rotated = rotate(app);
        revoke(rotated);
    }

    private App register(String operatorKey) throws IOException, InterruptedException {
        step("The operator registers a partner's app.");
        // An attempt that got a 503 may have taken its domain.
        Supplier<Map<String, ?>> registration = () -> Map.of(
                "name",
                "Demo app",
                "domain",
                "demo-" + UUID.randomUUID().toString().substring(0, 8) + ".example.com");
        JsonNode answer = post(Credential.operator(operatorKey), APPS + "register", registration, 201);
        var app = new App(text(answer, "/app/appId"), text(answer, "/apiKey"));
        say("Its key is " + abridged(app.key()) + ". That is shown once: Gatehouse keeps only a hash.");
        return app;
    }

    private void verify(App app) throws IOException, InterruptedException {
        step("The app checks its key.");
        JsonNode answer = checkKey(app, 200);
        confirm(text(answer, "/app/appId").equals(app.id()), "the key belongs to this app");
    }

    private String subscribe(App app) throws IOException, InterruptedException {
        step("It subscribes " + endpoint.url() + " to member.* events.");
        Map<String, ?> subscription = Map.of("url", endpoint.url(), "events", List.of("member.*"));
        String secret = text(post(Credential.app(app.key()), "/api/v1/webhooks", subscription, 201), "/webhook/secret");
        say("Its signing secret is " + abridged(secret) + ".");
        return secret;
    }

    private String publish(App app) throws IOException, InterruptedException {
        step("One of the platform's services publishes " + EVENT_TYPE + " to Kafka, addressed to that app.");
        String id = publisher.publish(EVENT_TYPE, "app:" + app.id(), EVENT_DATA);
        say("Kafka stored event " + id + " on " + publisher.topic() + ".");
        return id;
    }

    private void receive(String eventId, String secret) throws InterruptedException {
        step("The webhook arrives, and the partner checks it.");
        ReceivedWebhook delivery = endpoint.next();
        say(delivery.body());
        confirm(delivery.body().contains(eventId), "it is the event that was published");
        confirm(delivery.body().contains(EVENT_DATA), "its data is the same, byte for byte");
        confirm(delivery.hasBodySignature(secret), "X-Webhook-Signature matches");
        confirm(delivery.hasStandardSignature(secret), "webhook-signature (Standard Webhooks) matches");
    }

    private App rotate(App app) throws IOException, InterruptedException {
        step("The app rotates its key.");
        JsonNode answer = post(Credential.app(app.key()), APPS + app.id() + "/rotate-key", Map.of(), 200);
        var rotated = new App(app.id(), text(answer, "/apiKey"));
        say("The new key, " + abridged(rotated.key()) + ", works:");
        checkKey(rotated, 200);
        say("The old one is refused at once:");
        checkKey(app, 401);
        return rotated;
    }

    private void revoke(App app) throws IOException, InterruptedException {
        step("The app is revoked, and its key with it.");
        post(Credential.app(app.key()), APPS + app.id() + "/revoke", Map.of("reason", "The demo is over"), 200);
        checkKey(app, 401);
    }

    private JsonNode checkKey(App app, int expected) throws IOException, InterruptedException {
        return post(Credential.app(app.key()), APPS + "verify", Map.of(), expected);
    }

    private JsonNode post(Credential credential, String path, Map<String, ?> body, int expected)
            throws IOException, InterruptedException {
        return post(credential, path, () -> body, expected);
    }

    private JsonNode post(Credential credential, String path, Supplier<Map<String, ?>> body, int expected)
            throws IOException, InterruptedException {
        DemoClient.Answer answer = gateway.post(
                credential,
                path,
                body,
                each -> say("POST %s -> %d %s"
                        .formatted(
                                path, each.status(), each.json().path("error").asText())
                        .strip()));
        if (answer.status() != expected) {
            throw stop("the answer should have been " + expected);
        }
        return answer.json();
    }

    private void step(String title) {
        System.out.printf("%n%d. %s%n", ++steps, title);
    }

    private static void say(String line) {
        System.out.println("   " + line);
    }

    private static void confirm(boolean holds, String claim) {
        if (!holds) {
            throw stop("it is not true that " + claim);
        }
        say("Checked: " + claim + ".");
    }

    private static String text(JsonNode answer, String pointer) {
        if (!answer.at(pointer).isTextual()) {
            throw stop("the answer has no " + pointer);
        }
        return answer.at(pointer).asText();
    }

    private static String abridged(String secret) {
        return secret.substring(0, 12) + "...";
    }

    static LaunchFailure stop(String reason) {
        return new LaunchFailure(
                "The demo stopped, because " + reason + ". " + Machine.command() + " logs may say why.");
    }
}

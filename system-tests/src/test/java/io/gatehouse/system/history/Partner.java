package io.gatehouse.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Topics;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntPredicate;

/** One app, which takes random steps one after another and keeps its {@link Model} of them. */
final class Partner {
    /** A user is followed for only so many steps, so that many end with a grant and are owed their events. */
    private static final int STEPS_PER_USER = 8;

    final String id;
    final Model model;
    private final Calls calls;
    private final Random random;
    private final String webhookId;
    private String user;
    private String grant;
    private int stepsLeftOfUser;
    private boolean inDoubt;

    Partner(Calls calls, Random random, String receiverUrl) throws Calls.Unanswered {
        this.calls = calls;
        this.random = random;
        JsonNode made = calls.asOperator(
                "POST", "/api/v1/apps/register", Map.of("name", "History", "domain", Api.uniqueDomain()));
        this.id = made.at("/app/appId").asText();
        this.model = new Model(id, made.path("apiKey").asText());
        calls.asOperator("PUT", path() + "/rate-limit", Map.of("maxRequests", 1_000_000, "windowMs", 60_000));
        Map<String, Object> retries = Map.of("maxAttempts", 50, "backoffMs", 200, "maxBackoffMs", 1_000);
        this.webhookId = calls.asOperator(
                        "POST",
                        "/api/v1/webhooks?appId=" + id,
                        Map.of("url", receiverUrl + "/" + id, "events", List.of("chat.*"), "retryPolicy", retries))
                .at("/webhook/id")
                .asText();
    }

    /** Whether a change to the app itself has failed, so that its state is not known. */
    boolean isInDoubt() {
        return inDoubt;
    }

    /** Gives the kind of step that it took. */
    String step() throws Calls.Unanswered {
        if (stepsLeftOfUser-- <= 0) {
            user = UUID.randomUUID().toString();
            stepsLeftOfUser = STEPS_PER_USER;
        }
        int roll = random.nextInt(100);
        if (roll < 35) {
            return publish(user);
        }
        if (roll < 45) {
            return publish(null);
        }
        if (roll < 60) {
            return checkKeys();
        }
        if (model.status() != Model.Status.ACTIVE) {
            return changingApp(this::comeBack);
        }
        if (roll < 85) {
            return changeConsent();
        }
        if (roll < 90) {
            return checkGrant();
        }
        return changingApp(roll < 95 ? this::rotate : roll < 98 ? this::pause : this::revoke);
    }

    /** Lets what waits be delivered. A pause whose call failed may land late, so this is done until all has come. */
    void resumeIfPaused() throws Calls.Unanswered {
        if ((inDoubt || model.status() == Model.Status.PAUSED)
                && calls.asOperator("GET", path(), Map.of())
                        .at("/app/status")
                        .asText()
                        .equals("paused")) {
            resume();
        }
    }

    void unsubscribe() throws Calls.Unanswered {
        calls.asOperator("DELETE", "/api/v1/webhooks/" + webhookId, Map.of());
    }

    private String publish(String about) throws Calls.Unanswered {
        String event = UUID.randomUUID().toString();
        String audience = about == null ? "app:" + id : "user:" + about;
        model.publishing(event, about);
        if (random.nextInt(4) == 0) {
            calls.asOperator(
                    "POST",
                    "/api/v1/events",
                    Map.of("id", event, "type", "chat.message.sent", "audience", audience, "data", Map.of()));
        } else {
            publishToKafka(event, audience);
        }
        model.published(event);
        return "event";
    }

    /** As a team's service does, which needs no webhook-service to be up. */
    private static void publishToKafka(String event, String audience) throws Calls.Unanswered {
        String record = """
        {"specversion":"1.0","id":"%s","source":"/history","type":"chat.message.sent","audience":"%s","data":{}}""".formatted(event, audience);
        try {
            Topics.publish("events", event, record.getBytes(UTF_8), Map.of());
        } catch (IllegalStateException notAcknowledged) {
            throw new Calls.Unanswered();
        }
    }

    private String checkKeys() throws Calls.Unanswered {
        List<String> dead = model.deadKeys();
        if (!dead.isEmpty()) {
            verify(
                    "a dead key",
                    dead.get(dead.size() - 1 - random.nextInt(Math.min(3, dead.size()))),
                    status -> status == 401);
        }
        if (model.status() == Model.Status.ACTIVE) {
            verify("a live key", model.liveKey(), status -> status == 200);
        }
        if (model.status() == Model.Status.PAUSED) {
            verify("the key of a paused app", model.liveKey(), status -> status == 403);
        }
        return "key check";
    }

    private void verify(String what, String key, IntPredicate expected) throws Calls.Unanswered {
        calls.send(what + " of " + id, "POST", "/api/v1/apps/verify", Map.of("X-Api-Key", key), Map.of(), expected);
    }

    /** No promise says how soon token-service obeys a new grant, so only the want of one is certain. */
    private String checkGrant() throws Calls.Unanswered {
        boolean granted = model.isGranted(user);
        calls.send(
                "acting for a user " + (granted ? "with" : "without") + " a grant to " + id,
                "GET",
                "/whoami",
                Map.of("X-Api-Key", model.liveKey(), "X-Acting-User", user),
                Map.of(),
                status -> status == 403 || (granted && status == 200));
        return "grant check";
    }

    private String changeConsent() throws Calls.Unanswered {
        try {
            return model.isGranted(user) ? withdraw() : give();
        } catch (Calls.Unanswered failure) {
            stepsLeftOfUser = 0;
            throw failure;
        }
    }

    private String give() throws Calls.Unanswered {
        Map<String, Object> ask = Map.of(
                "scope",
                "resources.read",
                "subjectType",
                "user",
                "subjectId",
                user,
                "capabilities",
                List.of("chat.read"));
        JsonNode asked = calls.send(
                "asking for consent as " + id,
                "POST",
                path() + "/consent-requests",
                Map.of("X-Api-Key", model.liveKey()),
                ask,
                status -> status == 201);
        grant = calls.asOperator(
                        "POST",
                        "/users/me/consent-requests/%s/approve"
                                .formatted(asked.at("/consentRequest/requestId").asText()),
                        Map.of())
                .at("/grant/grantId")
                .asText();
        model.granted(user);
        return "grant";
    }

    private String withdraw() throws Calls.Unanswered {
        model.withdrawing(user);
        calls.asOperator("DELETE", "/users/me/grants/" + grant, Map.of());
        model.withdrawn(user);
        return "withdrawal";
    }

    private String rotate() throws Calls.Unanswered {
        model.rotated(calls.asOperator("POST", path() + "/rotate-key", Map.of())
                .path("apiKey")
                .asText());
        return "rotation";
    }

    private String pause() throws Calls.Unanswered {
        calls.asOperator("PATCH", "/api/v1/admin/apps/" + id, Map.of("status", "paused"));
        model.paused();
        return "pause";
    }

    private String revoke() throws Calls.Unanswered {
        model.revoking();
        calls.asOperator("POST", path() + "/revoke", Map.of());
        model.revoked();
        return "revocation";
    }

    private String comeBack() throws Calls.Unanswered {
        if (model.status() == Model.Status.PAUSED) {
            return resume();
        }
        model.reactivated(calls.asOperator("POST", path() + "/reactivate", Map.of())
                .path("apiKey")
                .asText());
        return "reactivation";
    }

    private String resume() throws Calls.Unanswered {
        model.resuming(Instant.now());
        calls.asOperator("PATCH", "/api/v1/admin/apps/" + id, Map.of("status", "active"));
        model.resumed();
        return "resumption";
    }

    private String changingApp(Step change) throws Calls.Unanswered {
        inDoubt = true;
        String kind = change.take();
        inDoubt = false;
        return kind;
    }

    private String path() {
        return "/api/v1/apps/" + id;
    }

    private interface Step {
        String take() throws Calls.Unanswered;
    }
}

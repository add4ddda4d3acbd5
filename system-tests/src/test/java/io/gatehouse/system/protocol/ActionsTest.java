package io.gatehouse.system.protocol;

import static io.gatehouse.system.protocol.Partner.as;
import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ActionsTest {

    private final App app = Partner.register();
    private final String user = UUID.randomUUID().toString();

    @AutoClose
    private final Receiver upstream = new Receiver(Stack.shared().port(70)).replying(Reply.of(201, "{\"made\": 1.50}"));

    @Test
    void aGrantedActionReachesItsUpstreamAndTheAnswerComesBackUnchanged() {
        grant("user", "intent.write");
        String body = "{\"actorUserId\":\"" + user + "\", \"amount\": 1.10}";

        Response answer = as(app).body(body).patch("/actions/intents/7");

        assertThat(answer.statusCode()).isEqualTo(201);
        assertThat(answer.asString()).isEqualTo("{\"made\": 1.50}");
        Receiver.Request received = upstream.awaitFirst();
        assertThat(received.method() + " " + received.uri()).isEqualTo("PATCH /actions/intents/7");
        assertThat(received.text()).isEqualTo(body);
        assertThat(claimsOf(received.header("Authorization")).getString("sub")).isEqualTo(user);
    }

    @Test
    void theErrorSaysWhichGrantIsMissing() {
        refused(403, "missing_delegated_grant", act("/actions/intents"));

        grant("agent", "intent.write");
        refused(403, "grant_modeled_only", act("/actions/intents"));

        grant("user", "chat.write");
        assertThat(expect(403, act("/actions/intents")).getString("error")).contains("intent.write");
        assertThat(upstream.requests()).isEmpty();
    }

    @Test
    void anActorNamedTwiceIsRefused() {
        grant("user", "intent.write");

        for (String again : List.of("actorUserId", "ActorUserID")) {
            String body = "{\"actorUserId\":\"%s\",\"%s\":\"%s\"}".formatted(user, again, UUID.randomUUID());
            assertThat(expect(400, as(app).body(body).post("/actions/intents")).getString("error"))
                    .contains("actorUserId");
        }
        assertThat(upstream.requests()).isEmpty();
    }

    @Test
    void onlyAnAuthorisedCallLearnsThatAnActionHasNoUpstream() {
        expect(403, act("/actions/chats"));

        grant("user", "chat.write");

        refused(501, "action_not_configured", act("/actions/chats"));
    }

    @Test
    void onlyAFirstPartyAppCanConsentForAUser() {
        var ask = Map.of("scope", "actions.invoke", "subjectType", "user", "subjectId", user);
        String request =
                expect(201, as(app).body(ask).post("/consent-requests")).getString("data.requestId");

        refused(403, "consent_required", as(app).body(ask).post("/grants"));
        refused(
                403,
                "consent_required",
                as(app).body(Map.of("approvedByUserId", user)).post("/consent-requests/{id}/approve", request));

        expect(200, asOperator().body(Map.of("firstParty", true)).patch("/api/v1/admin/apps/{id}", app.id()));
        expect(200, as(app).post("/consent-requests/{id}/approve", request));
        expect(201, act("/actions/intents"));
    }

    private Response act(String path) {
        return as(app).body(Map.of("actorUserId", user)).post(path);
    }

    private void grant(String subjectType, String capability) {
        var grant = Map.of(
                "scope",
                "actions.invoke",
                "capabilities",
                List.of(capability),
                "subjectType",
                subjectType,
                "subjectId",
                user);
        expect(201, asOperator().body(grant).post("/protocol/apps/{id}/grants", app.id()));
    }
}

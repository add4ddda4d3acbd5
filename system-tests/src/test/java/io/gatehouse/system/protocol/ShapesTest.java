package io.gatehouse.system.protocol;

import static io.gatehouse.system.protocol.Partner.as;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import groovy.json.JsonOutput;
import io.gatehouse.system.support.Api.App;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Partners' clients refuse a field that they do not know, and a null where a field is only optional. */
class ShapesTest {

    private static final String ISSUED = "registration manifest issuedScopes issuedCapabilities";
    private static final String MATRIX = "scopes resources actions events capabilities canActAsAgent canManageWebhooks";
    private static final String MANIFEST =
            "protocolId manifestId appId name version categories capabilities resources actions events webhooks agent metadata";
    private static final String REGISTRATION =
            "protocolId appId name kind status redirectUris capabilities metadata createdAt updatedAt";
    private static final String TERMS =
            "appId scope capabilities subjectType subjectId executionMode status metadata createdAt updatedAt";
    private static final String REQUEST_COUNTS = "pending approved rejected cancelled expired";

    @Test
    void theManifestListsOnlyActionsThatHaveAnUpstream() {
        JsonPath discovery = data(200, anonymous().get("/protocol/discovery"));

        fields(discovery, "", "manifest events");
        fields(discovery, "manifest", MANIFEST + " homepageUrl");
        fields(discovery, "events[0]", "name resource summary");
        assertThat(discovery.getList("manifest.actions"))
                .contains("intent.create")
                .doesNotContain("chat.create");
        assertThat(anonymous().get("/protocol/manifest").<Object>path("data")).isEqualTo(discovery.get("manifest"));
        assertThat(anonymous().get("/protocol/events").<Object>path("data")).isEqualTo(discovery.get("events"));
    }

    @Test
    void aRegistrationComesBackWithItsDefaults() {
        JsonPath issued = data(201, Partner.send(Partner.request(Partner.uniqueId())));

        fields(issued, "", ISSUED + " credentials");
        fields(issued, "credentials", "appToken");
        fields(issued, "registration", REGISTRATION);
        fields(issued, "registration.capabilities", MATRIX);
        fields(issued, "manifest", MANIFEST);
        assertThat(issued.getMap("manifest.agent"))
                .isEqualTo(Map.of("enabled", false, "modes", List.of(), "requiresHumanApproval", true));
        assertThat(issued.getString("registration.kind")).isEqualTo("web");
        assertThat(issued.getString("registration.createdAt")).endsWith("Z");
    }

    @Test
    void anAppFromTheNativeApiHasAManifestInTheProtocolsNames() {
        App app = registerApp(Map.of("capabilities", List.of("app.read", "post.write")));

        JsonPath issued = data(200, as(app).get());

        fields(issued, "", ISSUED + " status");
        fields(issued, "manifest", MANIFEST + " homepageUrl");
        assertThat(issued.getList("issuedCapabilities")).containsExactly("app.read");
        assertThat(issued.prettify()).doesNotContain("post.write");
    }

    @Test
    void rotationAndRevocation() {
        App app = Partner.register();

        JsonPath rotated = data(200, as(app).body(Map.of("reason", "Routine")).post("/token/rotate"));
        App successor = new App(app.id(), rotated.getString("credentials.appToken"));
        refused(403, "key_rotated", as(app).get("/usage"));
        JsonPath revoked = data(200, as(successor).post("/token/revoke"));

        fields(rotated, "", ISSUED + " credentials");
        fields(revoked, "", ISSUED + " revoked");
        assertThat(revoked.getString("registration.status")).isEqualTo("revoked");
        refused(403, "app_revoked", as(successor).get("/usage"));
    }

    @Test
    void consentRequestsAndGrants() {
        App app = Partner.register();
        var ask = Map.of("scope", "actions.invoke", "subjectType", "service", "subjectId", "mailer");

        JsonPath asked = data(201, as(app).body(ask).post("/consent-requests"));
        JsonPath approved = data(200, as(app).post("/consent-requests/{id}/approve", asked.getString("requestId")));
        JsonPath grants = data(200, as(app).get("/grants"));
        JsonPath revoked = data(200, as(app).post("/grants/{id}/revoke", approved.getString("approvedGrantId")));

        fields(asked, "", TERMS + " protocolId requestId requestedAt");
        fields(asked, "metadata", "consentUrl");
        fields(approved, "", TERMS + " protocolId requestId requestedAt approvedAt approvedGrantId");
        fields(revoked, "", TERMS + " grantId grantedAt revokedAt");
        assertThat(grants.getList("executionMode")).containsExactly("modeled_only");
        assertThat(data(200, as(app).get("/consent-requests")).getList("status"))
                .containsExactly("approved");
    }

    @Test
    void usage() {
        App app = Partner.register();
        expect(401, anonymous().get("/protocol/apps/{id}/usage", app.id()));

        JsonPath usage = await().until(
                        () -> data(200, as(app).get("/usage")),
                        found -> !found.getList("recentAuthFailures").isEmpty());

        fields(usage, "", """
                appId generatedAt appStatus issuedScopes issuedCapabilities grantCounts grantSubjectCounts
                delegatedExecutionSupport consentRequestCounts deliveryCounts queueHealth tokenAudit grantAudit
                authFailureCounts recentAuthFailures latestCursor recentEvents""");
        fields(usage, "grantCounts", "active revoked");
        fields(usage, "grantSubjectCounts", "user app service agent");
        fields(usage, "delegatedExecutionSupport", "executableSubjectTypes modeledOnlySubjectTypes");
        fields(usage, "consentRequestCounts", REQUEST_COUNTS);
        fields(usage, "deliveryCounts", "queued retrying delivered failed deadLettered");
        fields(usage, "queueHealth", "replayableCount", "oldestQueuedAt oldestRetryingAt lastDeadLetteredAt");
        fields(
                usage,
                "tokenAudit",
                "appUpdatedAt currentTokenIssuedAt recommendedRotateBy tokenAgeDays rotationWindowDays freshness",
                "lastRotatedAt lastRevokedAt");
        fields(usage, "grantAudit", "", "lastGrantedAt lastRevokedAt");
        fields(usage, "recentAuthFailures[0]", "appId failureType action issuedAt details");
    }

    @Test
    void visibility() {
        App newest = Partner.register();

        JsonPath summary = data(200, anonymous().get("/protocol/visibility-summary"));

        fields(summary, "", "generatedAt linkedApps apps recentEvents queue access");
        fields(
                summary,
                "apps.find { it.appId == '" + newest.id() + "' }",
                "appId name kind status issuedScopes issuedCapabilities");
        fields(
                summary,
                "queue",
                "queuedCount retryingCount deliveredCount failedCount deadLetteredCount replayableCount workerQueue");
        fields(summary, "queue.workerQueue", "waiting active delayed completed failed");
        fields(summary, "access", "grantCounts consentRequestCounts webhookCounts");
        fields(summary, "access.consentRequestCounts", REQUEST_COUNTS);
        fields(summary, "access.webhookCounts", "active paused failed revoked");
    }

    @Test
    void anError() {
        JsonPath error = expect(404, withKey(Partner.register().key()).get("/protocol/apps/no.such.app/usage"));

        fields(error, "", "success error code traceId");
        assertThat(error.getBoolean("success")).isFalse();
    }

    private static JsonPath data(int status, Response answer) {
        JsonPath body = expect(status, answer);
        fields(body, "", "success data");
        return JsonPath.from(JsonOutput.toJson((Object) body.get("data")));
    }

    private static void fields(JsonPath json, String path, String names) {
        fields(json, path, names, "");
    }

    private static void fields(JsonPath json, String path, String withValues, String withNull) {
        Map<String, Object> object = json.getMap(path.isEmpty() ? "$" : path);
        assertThat(object.keySet()).as(path).containsExactlyInAnyOrderElementsOf(words(withValues + " " + withNull));
        assertThat(object.keySet().stream().filter(name -> object.get(name) == null))
                .as("nulls in " + path)
                .containsExactlyInAnyOrderElementsOf(words(withNull));
    }

    private static List<String> words(String text) {
        return Pattern.compile("\\s+")
                .splitAsStream(text.strip())
                .filter(word -> !word.isEmpty())
                .toList();
    }
}

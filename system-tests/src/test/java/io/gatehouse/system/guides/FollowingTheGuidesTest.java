package io.gatehouse.system.guides;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.standardwebhooks.Webhook;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs every command of the served guides, in order and with one app, and does by browser what they ask for between. */
class FollowingTheGuidesTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    @AutoClose
    private final Reader reader;

    FollowingTheGuidesTest(@TempDir Path folder) {
        this.reader = new Reader(folder);
    }

    /** Else its webhook would go on calling a port that another test may take. */
    @AfterEach
    void endTheApp() {
        Api.asOperator().delete("/api/v1/apps/{id}", reader.variable("APP"));
    }

    @Test
    void fromRegistrationThroughAWebhookAndAPostToItsRecovery() throws Exception {
        reader.opens("partners");
        String firstKey = register();
        connectAUser();
        rotate(firstKey);

        subscribe();
        receiver.replying(Reply.of(500, "Out of order"));
        String post = post();
        troubleshoot(post);
        readTheEventLog(post);
        lookAtRequests();
        reportTheKey();
        reader.hasRunEveryCommand();
    }

    @Test
    void anAppWithNoAccountCanFollowTheWebhookGuideToo() throws Exception {
        reader.opens("protocol");
        assertThat(reader.runsNext()).startsWith("notes.").isEqualTo(reader.variable("APP"));

        subscribe();
    }

    private String register() {
        reader.follows("Register in the portal");
        reader.browser.locator("[name=name]").fill("Notes");
        reader.browser.locator("[name=domain]").fill(Api.uniqueDomain());
        reader.presses("Register");
        String key = reader.browser.locator("#secret").textContent();
        reader.fillsIn("YOUR_KEY", key);

        assertThat(reader.runsNext())
                .isEqualTo(reader.user.request().get("/api/v1/apps").path("apps[0].appId"));
        return key;
    }

    private void connectAUser() {
        reader.fillsIn(
                "YOUR_DID",
                JsonPath.from(reader.browser.navigate("/users/me").text()).getString("did"));
        reader.browser.navigate(reader.runsNext());
        reader.presses("Allow");
        reader.browser.getByText("This request was allowed.").waitFor();

        assertThat(reader.runsNext()).isEqualTo("\"Takes notes.\"");
        assertThat(reader.user.request().get("/api/v1/social/profiles/me").<String>path("profile.bio"))
                .isEqualTo("Takes notes.");
    }

    private void rotate(String firstKey) {
        assertThat(reader.runsNext()).isEqualTo("\"current\"");

        assertThat(List.of(firstKey, reader.variable("KEY")))
                .doesNotHaveDuplicates()
                .allSatisfy(key ->
                        Api.withKey(key).post("/api/v1/apps/verify").then().statusCode(200));
    }

    private void subscribe() throws Exception {
        reader.opens("webhooks");
        reader.fillsIn("https://partner.example.com/hooks", receiver.url());
        String[] secretAndAttempt = reader.runsNext().split("\n", 2);

        assertThat(secretAndAttempt[1]).contains("\"statusCode\": 200");
        Request test = arrivals("webhook.test").get(0);
        new Webhook(secretAndAttempt[0]).verify(test.text(), lowerCased(test));
    }

    private String post() {
        reader.opens("social");
        List<String> idAndTexts = reader.runsNext().replace("\"", "").lines().toList();

        assertThat(idAndTexts).hasSize(2).endsWith("Hello");
        return idAndTexts.get(0);
    }

    private void troubleshoot(String post) {
        String failed =
                "/api/v1/webhooks/" + reader.variable("HOOK") + "/deliveries?eventType=post.created&statusCode=500";
        await().until(
                        () -> reader.user.request().get(failed).jsonPath().getList("deliveries"),
                        found -> !found.isEmpty());
        reader.opens("troubleshooting-webhooks");

        JsonPath webhook = reader.runsNextForJson();
        assertThat(webhook.getString("health")).isEqualTo("failing");
        assertThat(webhook.getInt("lastError.statusCode")).isEqualTo(500);
        assertThat(reader.runsNextForJson().getList("deliveries.status")).containsExactly("retrying");
        assertThat(arrivals("post.created").get(0).text()).contains(post);

        // The profile changed before there was a webhook.
        receiver.replying(Reply.status(200));
        assertThat(reader.runsNextForJson().getInt("missedCount")).isPositive();
        await().until(() -> !arrivals("profile.updated").isEmpty());
    }

    private void readTheEventLog(String post) {
        reader.opens("events");
        // The page begins with what an operator does.
        reader.fillsIn("$GATEHOUSE_OPERATOR_KEY", Stack.shared().env("GATEHOUSE_OPERATOR_KEY"));
        assertThat(reader.runsNextForJson().getString("id")).isNotBlank();
        assertThat(reader.runsNextForJson().getList("results.status")).containsExactly(202, 400);
        assertThat(reader.runsNext()).contains(post);
    }

    private void lookAtRequests() {
        String requests = "/api/v1/apps/" + reader.variable("APP") + "/requests";
        await().until(() -> reader.user.request().get(requests).<Integer>path("total.succeeded") > 0);

        reader.opens("usage");
        assertThat(reader.runsNextForJson().getInt("total.succeeded")).isPositive();
        assertThat(reader.runsNextForJson().getList("otherRefusals")).isEmpty();
    }

    private void reportTheKey() {
        reader.opens("leak-reports");
        assertThat(reader.runsNextForJson().getBoolean("success")).isTrue();
        Api.withKey(reader.variable("KEY")).post("/api/v1/apps/verify").then().statusCode(401);
    }

    private List<Request> arrivals(String type) {
        return receiver.requests().stream()
                .filter(request -> type.equals(request.json().getString("type")))
                .toList();
    }

    private static Map<String, List<String>> lowerCased(Request request) {
        return Map.of(
                "webhook-id", List.of(request.header("webhook-id")),
                "webhook-timestamp", List.of(request.header("webhook-timestamp")),
                "webhook-signature", List.of(request.header("webhook-signature")));
    }
}

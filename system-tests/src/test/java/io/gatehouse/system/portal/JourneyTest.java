package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Shell;
import io.restassured.path.json.JsonPath;
import java.util.List;
import org.junit.jupiter.api.Test;

class JourneyTest {
    @Test
    void fromSignInThroughAFailedDeliveryAndItsReplayToConsentAndWithdrawal() {
        try (Tab tab = new Tab();
                Receiver receiver = new Receiver().replying(Reply.of(500, "Out of order"), Reply.status(200))) {
            signIn(tab);
            Api.App app = register(tab);
            addWebhook(tab, receiver);
            failAndReplay(tab, app, receiver);
            consentAndWithdraw(tab, app);

            tab.press("Sign out").sees("You are signed out.");
            tab.open("/portal/apps").expect("h1").hasText("Sign in");
        }
    }

    private static void signIn(Tab tab) {
        tab.open("/portal/register").fill("Handle", "nobody-here.test").press("Continue");
        tab.expect("[role=alert]").containsText("nobody-here.test");

        tab.fill("Handle", "@Bob.test").press("Continue");
        tab.page.locator("input[type=password]").fill("bob-pass");
        tab.page.keyboard().press("Enter");
        tab.press("Authorize").expect("h1").hasText("Register an app");
    }

    private static Api.App register(Tab tab) {
        tab.page.context().grantPermissions(List.of("clipboard-read", "clipboard-write"));
        tab.fill("Name", "Seed bank")
                .fill("Domain", Api.uniqueDomain())
                .press("Register")
                .press("Copy the key")
                .sees("Copied.");
        String key = tab.secret();
        assertThat(tab.page.evaluate("navigator.clipboard.readText()")).isEqualTo(key);

        String tried = Shell.run(tab.page.locator("#try").textContent() + " --silent --noproxy '*'")
                .output();
        assertThat(JsonPath.from(tried).getString("app.name")).isEqualTo("Seed bank");

        tab.follow("I have stored it").sees("100 requests per minute");
        assertThat(tab.page.content()).doesNotContain(key);
        return new Api.App(JsonPath.from(tried).getString("app.appId"), key);
    }

    private static void addWebhook(Tab tab, Receiver receiver) {
        tab.follow("Webhooks")
                .follow("Add a webhook")
                .fill("Endpoint URL", receiver.url())
                .tick("member.*")
                .unfold("Community, pace and retries")
                .fill("Most attempts", "1")
                .press("Add");
        assertThat(tab.secret()).startsWith("whsec_");
        tab.follow("I have stored it").sees("Nothing has been sent yet");
    }

    private static void failAndReplay(Tab tab, Api.App app, Receiver receiver) {
        Partner.publish(app, "{\"seeds\": 1.10}");
        receiver.awaitFirst();
        tab.follow("Failed").sees("1 failed").expect("svg rect.bad").hasCount(1);

        tab.follow("member.joined")
                .sees("Every attempt failed.")
                .sees("Out of order")
                .sees("\"seeds\": 1.10");
        tab.press("Replay").sees("Attempt 2").expect("h2 + .badge").hasText("Delivered");
        assertThat(receiver.requests())
                .hasSize(2)
                .extracting(request -> request.header("webhook-id"))
                .containsOnly(receiver.awaitFirst().header("webhook-id"));
    }

    private static void consentAndWithdraw(Tab tab, Api.App app) {
        String grants = "/api/v1/apps/" + app.id() + "/grants";
        String did =
                (String) tab.page.evaluate("fetch('/users/me').then(answer => answer.json()).then(user => user.did)");
        tab.open(Partner.askConsent(app, did)).sees("Seed bank").sees("Not reviewed.");
        tab.expect(".ticks li").hasText(new String[] {
            "Post as you or anonymously, upvote, upload images, delete your posts and images, and notify your followers of activity",
            "Change data on the platform",
            "See your posts, activity and feed, and the posts that others show you",
            "Read data on the platform"
        });
        tab.press("Allow").sees("This request was allowed.");
        Api.withKey(app.key()).get(grants).then().body("grants.status", contains("active"));

        // The newest grant comes first.
        tab.follow("See your connected apps")
                .press("Withdraw")
                .confirm("Withdraw")
                .sees("The access is withdrawn.");
        Api.withKey(app.key()).get(grants).then().body("grants.status", contains("revoked"));
    }
}

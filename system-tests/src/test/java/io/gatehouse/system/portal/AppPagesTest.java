package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.hasItem;

import io.gatehouse.system.signin.OperatorSession;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AppPagesTest {
    private static final SignedInUser OWNER = SignedInUser.newcomer();

    private final Partner partner = Partner.withApp(OWNER, "Seed bank");

    @Test
    void keysAreRotatedWithGraceAndRevokedOnlyAfterAConfirmation() {
        String first = partner.app().key();
        try (Tab tab = partner.tab()) {
            tab.open(partner.page() + "/keys")
                    .press("Rotate")
                    .fill("Reason", "Spring cleaning")
                    .confirm("Rotate");
            String second = tab.secret();
            tab.follow("I have stored it").sees("In grace");
            assertThat(List.of(first, second)).extracting(Partner::statusOf).containsExactly(200, 200);

            tab.press("Revoke").confirm("Cancel");
            assertThat(Partner.statusOf(second)).isEqualTo(200);
            tab.press("Revoke").confirm("Revoke").sees("The key is revoked.");
            assertThat(List.of(first, second)).extracting(Partner::statusOf).containsExactly(200, 401);

            await().pollInSameThread()
                    .untilAsserted(() -> assertThat(
                                    tab.open(partner.page() + "/failures").page.content())
                            .contains("This key was revoked.", "give them a live key", "POST /api/v1/apps/verify"));
            tab.follow("Audit log").sees("Key rotated").sees("Spring cleaning").sees("Key revoked");
        }
    }

    @Test
    void aNarrowKeyIsMadeAndTheAppIsRenamedRevokedAndReactivated() {
        try (Tab tab = partner.tab()) {
            tab.open(partner.page() + "/keys")
                    .press("Create a key")
                    .fill("Name", "Reader")
                    .unfold("Give it fewer rights")
                    .tick("protocol.read")
                    .tick("app.read")
                    .field("Expires")
                    .selectOption("In 24 hours");
            Api.withKey(tab.confirm("Create").secret())
                    .post("/api/v1/apps/verify")
                    .then()
                    .body("scopes", contains("protocol.read"))
                    .body("capabilities", contains("app.read"));
            tab.follow("I have stored it").sees("in 24 hours");

            tab.follow("Settings")
                    .fill("Name", "Банк семян")
                    .fill("Domain", "not a domain")
                    .press("Save");
            tab.expect("[aria-invalid=true]").hasValue("not a domain");
            tab.sees("Domain must")
                    .fill("Domain", Api.uniqueDomain())
                    .press("Save")
                    .expect("h1")
                    .hasText("Банк семян");

            tab.press("Revoke the app").confirm("Revoke").sees("This app is revoked.");
            assertThat(Partner.statusOf(partner.app().key())).isEqualTo(401);
            assertThat(Partner.statusOf(tab.press("Reactivate").secret())).isEqualTo(200);
        }
    }

    @Test
    void aWebhookIsTestedRecoveredPausedEditedRotatedAndDeleted() {
        try (Tab tab = partner.tab();
                Receiver receiver = new Receiver().replying(Reply.status(503), Reply.status(200))) {
            Api.Webhook webhook = Api.subscribe(partner.app(), receiver, "chat.message.*");
            String api = "/api/v1/webhooks/" + webhook.id();

            tab.open(partner.page() + "/webhooks")
                    .follow(receiver.url())
                    .press("Send a test")
                    .sees("The receiver answered 503.");
            tab.follow("Back to the log").follow("Delivered").sees("No delivery has this status");
            tab.press("Recover failed").confirm("Recover").sees("queued again: 1.");
            assertThat(receiver.await(2).get(1).json().getString("type")).isEqualTo("webhook.test");

            tab.press("Pause").sees("This webhook is paused.");
            tab.follow("Edit").tick("post.created").press("Save").sees("Your changes are saved.");
            Api.withKey(partner.app().key())
                    .get(api)
                    .then()
                    .body("webhook.active", equalTo(false))
                    .body("webhook.events", containsInAnyOrder("chat.message.*", "post.created"));

            tab.press("Resume").sees("active again").press("Rotate secret").confirm("Rotate");
            assertThat(tab.secret()).startsWith("whsec_").isNotEqualTo(webhook.secret());
            tab.follow("I have stored it").press("Delete").confirm("Delete").sees("This app has no webhooks yet");
        }
    }

    @Test
    void anOperatorApprovesAnAppSetsItsLimitAndRightsAndSeesItsBacklog() {
        Api.asOperator()
                .body(Map.of("status", "draft"))
                .patch("/api/v1/admin/apps/" + partner.app().id())
                .then()
                .statusCode(200);
        try (Tab tab = new Tab(OperatorSession.cookies());
                Receiver receiver = new Receiver().replying(Reply.status(500))) {
            tab.open("/portal/review")
                    .fill("Name, domain or id", partner.app().id())
                    .press("Search")
                    .expect("tbody tr")
                    .hasCount(1);
            tab.page.waitForURL("**query=*");
            tab.press("Approve")
                    .sees("No app matches")
                    .follow("look among all apps")
                    .follow("Seed bank");
            tab.fill("Requests", "7").press("Set the limit").sees("Now 7 requests per minute");
            tab.tick("events.publish").press("Save the rights").sees("The rights are saved.");
            tab.field("Status").selectOption("Paused");
            String webhook =
                    Api.subscribe(partner.app(), receiver, "member.joined").id();
            tab.press("Save the decision").sees("An operator has paused this app.");
            partner.user()
                    .request()
                    .get(partner.api())
                    .then()
                    .body("app.reviewed", equalTo(true))
                    .body("app.scopes", hasItem("events.publish"));

            Partner.outgrowABacklog(partner.app());
            await().pollInSameThread()
                    .untilAsserted(() ->
                            assertThat(tab.open("/portal/queue").page.content()).contains(webhook));
        }
    }
}

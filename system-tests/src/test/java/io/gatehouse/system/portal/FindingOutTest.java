package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Mailbox;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a partner does in the portal when a webhook goes wrong. */
class FindingOutTest {
    private static final SignedInUser USER = SignedInUser.newcomer();

    private final Partner partner = Partner.withApp(USER, "Seed bank");

    @AfterEach
    void revokeTheApp() {
        Api.asOperator().delete(partner.api()).then().statusCode(200);
    }

    @Test
    void theCauseOfAFailingWebhookIsTwoClicksFromTheFirstPage() {
        try (var receiver = new Receiver().replying(Reply.of(500, "<b>No such table</b>"));
                Tab tab = partner.tab()) {
            String webhook = "/api/v1/webhooks/"
                    + Api.subscribe(partner.app(), receiver, "member.joined").id();
            Partner.publish(partner.app(), "{}");
            Awaitility.await()
                    .until(() -> "failing".equals(USER.request().get(webhook).path("webhook.health")));

            tab.open("/").sees("A webhook is failing: " + receiver.url() + ". The receiver answered 500.");
            tab.follow("Open the webhook").sees("This webhook began to fail");
            tab.follow("See the attempt").sees("<b>No such table</b>");

            tab.open("/").follow("Seed bank").sees("100 requests per minute").sees("A webhook is failing");
            tab.follow("Webhooks")
                    .expect("tbody")
                    .containsText(Pattern.compile("Failing\\s+The receiver answered 500"));
        }
    }

    @Test
    void missedEventsAreRecoveredAnExampleIsSentAndBothAreFound() {
        try (var receiver = new Receiver().replying(Reply.status(204), Reply.status(418));
                Tab tab = partner.tab()) {
            Partner.publish(partner.app(), "{}");
            Awaitility.await()
                    .until(() -> Api.withKey(partner.app().key())
                            .get("/api/v1/events")
                            .asString()
                            .contains("member.joined"));
            String webhook = partner.page() + "/webhooks/"
                    + Api.subscribe(partner.app(), receiver, "member.joined").id();

            tab.open(webhook)
                    .press("Recover failed")
                    .tick("true")
                    .confirm("Recover")
                    .sees("Missed events queued: 1.");
            receiver.awaitFirst();
            tab.press("Send an example").field("Event type").selectOption("badge.awarded");
            tab.confirm("Send").expect("#payload").containsText("\"test\": true");

            tab.open(webhook).follow("Search").expect("tbody tr").hasCount(2);
            tab.fill("Status code", "418").fill("Since", "2020-01-31T12:00").press("Search");
            tab.expect("tbody .whole").hasText(new String[] {"badge.awarded"});
            assertThat(tab.field("Webhook").inputValue()).isEqualTo(webhook.replaceFirst(".*/", ""));
            tab.fill("Until", "2021-01-31T12:00").press("Search").sees("No delivery matches");

            tab.follow("Event types")
                    .fill("Filter", "karma.changed")
                    .unfold("karma.changed")
                    .sees("\"delta\": 5");
            tab.expect("#types > li:visible").hasCount(1);
        }
    }

    @Test
    void anAlertAddressIsAddedConfirmedBySomeoneWithNoAccountAndRemoved() {
        String address = Mailbox.uniqueAddress();
        try (var mailbox = new Mailbox();
                Tab tab = partner.tab();
                Tab reader = new Tab()) {
            tab.open(partner.page())
                    .follow("Alerts")
                    .press("Add an address")
                    .fill("Address", address)
                    .confirm("Add");
            tab.sees("Awaits confirmation");
            String first = mailbox.await(address, 1).link();
            tab.press("Send the link again");
            String second = mailbox.await(address, 2).link();

            reader.open(first).press("Send me alerts").sees("a newer one was sent");
            reader.open(second).press("Send me alerts").sees("Your address is confirmed");

            tab.open(partner.page() + "/alerts").expect("tbody .badge").hasText("Confirmed");
            tab.press("Remove").confirm("Remove").sees("Nobody is told");
        }
    }
}

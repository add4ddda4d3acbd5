package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.leaks.Leaks;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Mailbox;
import io.gatehouse.system.support.Mailbox.Mail;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class AlertsTest {
    private final App app = Api.registerApp();
    private final String address = Mailbox.uniqueAddress();
    private final String addresses = "/api/v1/apps/" + app.id() + "/alert-addresses";

    @Test
    void aConfirmedAddressGetsOneMailWhenAWebhookFailsAndOneWhenItIsDisabled() {
        try (var mailbox = new Mailbox();
                var receiver = new Receiver().replying(Reply.status(500))) {
            String unconfirmed = Mailbox.uniqueAddress();
            expect(202, add(unconfirmed));
            confirm(mailbox);
            Hook hook = Hook.of(app, receiver.url() + "?token=not-for-mail", Hook.retrying(50, 500));
            hook.publish();

            Mail failing = mailbox.await(address, 2);
            assertThat(failing.from()).isEqualTo("alerts@gatehouse.example");
            assertThat(failing.subject()).isEqualTo("A webhook of " + app.id() + " is failing");
            assertThat(failing.text()).contains("The receiver answered 500.").doesNotContain("not-for-mail");
            assertThat(failing.link()).endsWith("/portal/apps/" + app.id() + "/webhooks/" + hook.id());

            receiver.await(receiver.requests().size() + 5);
            receiver.replying(Reply.status(410));
            assertThat(mailbox.await(address, 3).subject()).endsWith("was disabled");
            awaitEverythingSent();
            assertThat(mailbox.to(address)).hasSize(3);
            assertThat(mailbox.to(unconfirmed))
                    .extracting(Mail::subject)
                    .containsExactly("Confirm your address for alerts");
        }
    }

    @Test
    void aKeyThatIsAboutToExpireIsMailedOnceHoweverOftenItIsTold() {
        try (var mailbox = new Mailbox()) {
            confirm(mailbox);
            Instant soon = Instant.now().plus(Duration.ofDays(2));
            Keys.add(app, Map.of("name", "Young", "expiresAt", soon.toString()));
            Keys.add(app, Map.of("name", "Old", "expiresAt", soon.toString()));
            Database.sql(
                    "UPDATE token.api_keys SET created_at = now() - interval '30 days' WHERE app_id = ? AND name = 'Old'",
                    app.id());

            Mail mail = mailbox.await(address, 2);
            assertThat(mail.subject()).isEqualTo("A key of " + app.id() + " is about to expire");
            assertThat(mail.text())
                    .contains("\"Old\"", soon.truncatedTo(ChronoUnit.SECONDS).toString());

            String late = Mailbox.uniqueAddress();
            expect(202, add(late));
            expect(200, confirmWith(mailbox.await(late, 1).token()));
            Database.sql(
                    "UPDATE token.api_keys SET expiry_told_at = expiry_told_at - interval '25 hours' WHERE app_id = ?",
                    app.id());

            assertThat(mailbox.await(late, 2).text()).contains("\"Old\"");
            awaitEverythingSent();
            assertThat(mailbox.to(address)).hasSize(2);
        }
    }

    /** The stack allows four a day. */
    @Test
    void alertsBeyondTheAppsAllowanceGoToItsAuditLog() {
        try (var mailbox = new Mailbox();
                var receiver = new Receiver().replying(Reply.status(410))) {
            confirm(mailbox);
            Stream.generate(() -> Hook.of(app, receiver))
                    .limit(6)
                    .toList()
                    .get(0)
                    .publish();

            await().untilAsserted(() -> assertThat(auditedActions())
                    .filteredOn("alert.withheld"::equals)
                    .hasSize(2));
            awaitEverythingSent();
            assertThat(mailbox.to(address))
                    .hasSize(1 + 4)
                    .filteredOn(mail -> mail.text().contains("4 alerts in 24 hours"))
                    .hasSize(1);
        }
    }

    @Test
    void mailWaitsWhileTheServerIsAwayAndTheAddressSaysSo() {
        expect(202, add(address));
        await().untilAsserted(() ->
                assertThat(listed().getString("alertAddresses[0].lastError")).contains("tried again"));

        try (var mailbox = new Mailbox()) {
            expect(200, confirmWith(mailbox.await(address, 1).token()));
            await().untilAsserted(() -> assertThat(listed().getString("alertAddresses[0].lastError"))
                    .isNull());
        }
    }

    @Test
    void aLinkEndsWithANewerOneWithTimeAndWithItsAddress() {
        try (var mailbox = new Mailbox()) {
            String id = expect(202, add(address)).getString("alertAddress.id");
            String first = mailbox.await(address, 1).token();
            assertThat(expect(202, add(address.toUpperCase(Locale.ROOT))).getString("alertAddress.id"))
                    .isEqualTo(id);
            String second = mailbox.await(address, 2).token();
            refused(404, "confirmation_not_found", confirmWith(first));

            Database.sql("UPDATE webhook.alert_addresses SET token_until = now() WHERE app_id = ?", app.id());
            refused(404, "confirmation_not_found", confirmWith(second));
            assertThat(listed().getBoolean("alertAddresses[0].confirmed")).isFalse();

            expect(202, add(address));
            String third = mailbox.await(address, 3).token();
            expect(200, Api.asOperator().delete(addresses + "/" + id));
            refused(404, "confirmation_not_found", confirmWith(third));
            assertThat(auditedActions()).contains("alert_address.added", "alert_address.removed");
        }
    }

    @Test
    void aLeakIsMailedOnceAlthoughTheAppHasHadItsOtherAlerts() {
        try (var mailbox = new Mailbox()) {
            confirm(mailbox);
            Database.sql("""
                    INSERT INTO webhook.mails (app_id, address_id, cause, due_at)
                    SELECT ?, gen_random_uuid(), 'trouble ' || n, NULL FROM generate_series(1, 100) n""", app.id());

            expect(200, Leaks.report(app.key()));
            expect(200, Leaks.report(app.key()));

            Mail mail = mailbox.await(address, 2);
            assertThat(mail.subject()).isEqualTo("A key of " + app.id() + " has leaked, and was revoked");
            assertThat(mail.text()).contains("\"primary\"", "Get a new key").doesNotContain(app.key());
            assertThat(mail.link()).endsWith("/portal/apps/" + app.id() + "/keys");
            awaitEverythingSent();
            assertThat(mailbox.to(address)).hasSize(2);
        }
    }

    @Test
    void addressesAndConfirmationMailsAreCheckedAndBounded() {
        assertThat(refused(400, "invalid_request", add("a@example.com\r\nBcc: b@example.com")))
                .contains("address must be");

        List<String> ids = Stream.generate(
                        () -> expect(202, add(Mailbox.uniqueAddress())).getString("alertAddress.id"))
                .limit(5)
                .toList();
        refused(409, "too_many_alert_addresses", add(address));
        ids.forEach(id -> expect(200, Api.asOperator().delete(addresses + "/" + id)));

        IntStream.range(0, 5).forEach(again -> expect(202, add(address)));
        refused(429, "rate_limited", add(address));
        expect(200, Api.asOperator().delete(addresses + "/" + listed().getString("alertAddresses[0].id")));
    }

    private void confirm(Mailbox mailbox) {
        expect(202, add(address));
        expect(200, confirmWith(mailbox.await(address, 1).token()));
    }

    private Response add(String added) {
        return Api.asOperator().body(Map.of("address", added)).post(addresses);
    }

    private static Response confirmWith(String token) {
        return Api.anonymous().body(Map.of("token", token)).post("/api/v1/alert-addresses/confirm");
    }

    private JsonPath listed() {
        return expect(200, Api.asOperator().get(addresses));
    }

    private List<String> auditedActions() {
        return expect(200, Api.asOperator().get("/api/v1/apps/{id}/audit", app.id()))
                .getList("entries.action");
    }

    private void awaitEverythingSent() {
        await().until(() -> Database.sql("""
                SELECT 1 FROM webhook.webhooks WHERE app_id = ? AND alert_pending
                UNION ALL SELECT 1 FROM webhook.mails WHERE app_id = ? AND due_at IS NOT NULL""", app.id(), app.id()).isEmpty());
    }
}

package io.gatehouse.system.portal;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.webhooks.Signatures;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WebhookFormTest {
    @Test
    void optionsAreSetShownAgainAndCleared() {
        Partner partner = Partner.withApp(SignedInUser.alice(), "Options");
        try (var receiver = new Receiver();
                Tab tab = partner.tab()) {
            String webhook = "/webhooks/"
                    + Api.subscribe(partner.app(), receiver, "agent.thread.created")
                            .id();
            String form = partner.page() + webhook + "/edit";

            tab.open(form)
                    .unfold("Community, pace and retries")
                    .fill("Community DID", "did:web:example.com")
                    .fill("Most deliveries a second", "7")
                    .fill("Most attempts", "3")
                    .press("Save")
                    .sees("Your changes are saved.");
            assertThat(read(partner, webhook))
                    .containsEntry("communityDid", "did:web:example.com")
                    .containsEntry("maxPerSecond", 7)
                    .containsEntry("retryPolicy", Map.of("maxAttempts", 3, "backoffMs", 1_000, "maxBackoffMs", 60_000));

            assertThat(tab.open(form).field("First wait").inputValue()).isEqualTo("1000");
            Stream.of("Community DID", "Most attempts", "First wait", "Longest wait")
                    .forEach(label -> tab.fill(label, ""));
            tab.press("Save").sees("Your changes are saved.");
            assertThat(read(partner, webhook))
                    .containsEntry("maxPerSecond", 7)
                    .doesNotContainKeys("communityDid", "retryPolicy");
        }
    }

    @Test
    void headersSubjectsOrderAndSigningAreSetKeptAndCleared() {
        Partner partner = Partner.withApp(SignedInUser.alice(), "Fields");
        try (var receiver = new Receiver();
                Tab tab = partner.tab()) {
            tab.open(partner.page() + "/webhooks/new")
                    .fill("Endpoint URL", receiver.url())
                    .tick("agent.thread.created")
                    .unfold("Subjects and order")
                    .fill("Only these subjects", "orders/*\n\n<b>7</b>")
                    .unfold("Headers and signing")
                    .fill("Your own headers", "no colon");
            tab.field("In order").check();
            tab.field("Signature").selectOption("ed25519");
            tab.press("Add").sees("as Name: value");
            tab.fill("Your own headers", "Authorization: Basic a:b")
                    .press("Add")
                    .sees("Your webhook is added");
            String publicKey = tab.page.locator("#public-key").textContent();
            tab.follow("Continue").sees("<b>7</b>").sees("One at a time").sees(publicKey);
            String webhook = tab.page.url().substring(tab.page.url().indexOf("/webhooks/"));

            tab.follow("Edit").sees("It now sends").press("Save").sees("Your changes are saved.");
            tab.press("Send a test");
            assertThat(receiver.awaitFirst().header("Authorization")).isEqualTo("Basic a:b");
            assertThat(Signatures.verifies(receiver.awaitFirst(), publicKey)).isTrue();
            assertThat(read(partner, webhook))
                    .containsEntry("subjects", List.of("orders/*", "<b>7</b>"))
                    .containsEntry("ordered", true);

            tab.open(partner.page() + webhook + "/edit").fill("Only these subjects", "");
            tab.field("In order").uncheck();
            tab.field("Remove the headers").check();
            tab.press("Save").sees("It no longer sends headers of yours.");
            assertThat(read(partner, webhook)).doesNotContainKeys("subjects", "ordered", "headerNames");

            String secret = Signatures.newSecret(24);
            tab.press("Rotate secret");
            assertThat(tab.field("Signature").inputValue()).isEqualTo("ed25519");
            tab.field("Signature").selectOption("hmac");
            tab.fill("Your own secret", secret).confirm("Rotate");
            assertThat(tab.secret()).isEqualTo(secret);
        }
    }

    private static Map<String, Object> read(Partner partner, String webhook) {
        return expect(200, Api.withKey(partner.app().key()).get("/api/v1" + webhook))
                .getMap("webhook");
    }
}

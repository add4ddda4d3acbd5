package io.gatehouse.system.portal;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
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

    private static Map<String, Object> read(Partner partner, String webhook) {
        return expect(200, Api.withKey(partner.app().key()).get("/api/v1" + webhook))
                .getMap("webhook");
    }
}

package io.gatehouse.system.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.webhooks.Signatures;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class CliWebhooksTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    private final Api.App app = Api.registerApp();

    /** The script builds the jar if it is stale. */
    @BeforeAll
    static void theScriptTellsTheVersion() {
        assertThat(Shell.run("./gatehouse --version").output()).containsPattern("(?m)^gatehouse \\d+\\.\\d+\\.\\d+");
    }

    @Test
    void aPartnerMakesTestsChangesRotatesAndDeletesAWebhook() {
        String secret = Signatures.newSecret(32);
        Shell.Result created = Cli.run(
                "webhooks create " + receiver.url() + " --events member.removed --subject 'a/*' --subject b --ordered"
                        + " --header X-Tenant=a=b --header-env Authorization=TOKEN --secret-env MINE"
                        + " --max-attempts 3 --backoff 2s --json",
                Map.of("GATEHOUSE_API_KEY", app.key(), "TOKEN", "Bearer 123", "MINE", secret));
        assertThat(created.status()).as(created.output()).isZero();
        JsonPath made = JsonPath.from(created.output());
        String id = made.getString("webhook.id");
        assertThat(made.getMap("webhook"))
                .containsEntry("subjects", List.of("a/*", "b"))
                .containsEntry("ordered", true)
                .containsEntry("retryPolicy", Map.of("maxAttempts", 3, "backoffMs", 2_000, "maxBackoffMs", 60_000));

        assertThat(Cli.output("webhooks test " + id)).containsPattern("statusCode +200");
        Signatures.assertSigned(receiver.awaitFirst(), secret);
        assertThat(receiver.awaitFirst().header("Authorization")).isEqualTo("Bearer 123");
        assertThat(receiver.awaitFirst().header("X-Tenant")).isEqualTo("a=b");

        String publicKey = Cli.output("webhooks rotate " + id + " --signing ed25519 --grace 0s")
                .lines()
                .toList()
                .get(1);
        receiver.replying(Reply.status(500));
        assertThat(Cli.run("webhooks test " + id).status()).isEqualTo(1);
        assertThat(Signatures.verifies(receiver.requests().get(1), publicKey)).isTrue();

        try (var elsewhere = new Receiver()) {
            assertThat(Cli.output(
                            "webhooks update " + id + " --no-ordered --clear subjects --endpoint " + elsewhere.url()))
                    .contains(elsewhere.url(), "headers were dropped")
                    .doesNotContain("ordered", "subjects");
        }
        Cli.output("webhooks pause " + id);
        assertThat(Cli.output("webhooks list --app " + app.id())).containsPattern(id + " .* ed25519 +disabled");
        Cli.output("webhooks resume " + id);
        assertThat(Cli.output("webhooks show " + id)).contains(publicKey).containsPattern("active +yes");
        Cli.output("webhooks delete " + id);
        assertThat(Cli.run("webhooks show " + id).status()).isEqualTo(4);
    }

    @Test
    void aWrongCommandIsExplainedWithoutRepeatingASecret() {
        Map.of(
                        "rotate ID --secret-env whsec_typed", "takes the name of an environment variable",
                        "update ID --clear url", "--clear takes",
                        "update ID --clear subjects --subject a", "both set and cleared")
                .forEach((arguments, cause) -> {
                    Shell.Result result = Cli.run("webhooks " + arguments);
                    assertThat(result.status()).isEqualTo(2);
                    assertThat(result.output()).contains(cause).doesNotContain("whsec_typed");
                });
    }
}

package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A partner's own secret, and signatures that a public key verifies. */
@ExtendWith(Hook.Cleanup.class)
class SigningTest {
    private static final Map<String, String> ED25519 = Map.of("signing", "ed25519");

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    @Test
    void theStandardLibraryVerifiesWithASecretThatWasImported() {
        String first = Signatures.newSecret(24);
        String second = Signatures.newSecret(64);
        Hook hook = Hook.of(app, receiver.url(), Map.of("secret", first));
        hook.publish();
        Signatures.assertSigned(receiver.awaitFirst(), first);

        assertThat(rotate(hook, Map.of("secret", second)).getString("secret")).isEqualTo(second);

        Request during = test(hook);
        Signatures.assertSigned(during, first);
        assertThat(Signatures.standardLibraryAccepts(during, second)).isTrue();
        assertThat(hook.get("").getMap("webhook")).doesNotContainKeys("signing", "secret");
    }

    @Test
    void thePublicKeyVerifiesAndRotatesAsASecretDoes() {
        Hook hook = Hook.of(app, receiver.url(), ED25519);
        String first = hook.get("").getString("webhook.publicKey");
        hook.publish();
        Request before = receiver.awaitFirst();
        String second = rotate(hook, Map.of()).getString("publicKey");
        Request during = test(hook);
        JsonPath last = rotate(hook, Map.of("graceSeconds", 0));
        String third = last.getString("publicKey");
        Request after = test(hook);

        assertThat(hook.secret()).isNull();
        assertThat(last.getString("secret")).isEqualTo(third);
        assertThat(hook.get("").getMap("webhook"))
                .containsEntry("signing", "ed25519")
                .containsEntry("publicKey", third);
        assertThat(before.header("X-Webhook-Signature")).isNull();
        List<String> keys = List.of(first, second, third);
        assertThat(keys).filteredOn(key -> Signatures.verifies(before, key)).containsExactly(first);
        assertThat(keys).filteredOn(key -> Signatures.verifies(during, key)).containsExactly(first, second);
        assertThat(keys).filteredOn(key -> Signatures.verifies(after, key)).containsExactly(third);
    }

    @Test
    void aRotationChangesTheKindOfSignatureWithNoGap() {
        Hook hook = Hook.of(app, receiver);

        String publicKey = rotate(hook, ED25519).getString("publicKey");
        Request both = test(hook);
        String secret =
                rotate(hook, Map.of("signing", "hmac", "graceSeconds", 0)).getString("secret");

        Signatures.assertSigned(both, hook.secret());
        assertThat(Signatures.verifies(both, publicKey)).isTrue();
        Signatures.assertSigned(test(hook), secret);
        assertThat(hook.get("").getMap("webhook")).doesNotContainKey("publicKey");
    }

    @Test
    void whatCannotBeObeyedIsRefused() {
        Hook hook = Hook.of(app, receiver);
        String rotation = hook.path() + "/rotate-secret";
        String strong = Signatures.newSecret(32);
        var weak = Map.of("url", receiver.url(), "events", List.of(Hook.TYPE), "secret", Signatures.newSecret(16));

        assertThat(refusal("POST", "/api/v1/webhooks", weak)).isEqualTo("secret must hold 24 to 96 bytes, not 16.");
        assertThat(refusal("POST", rotation, Map.of("secret", "hunter2"))).contains("whsec_ and then base64");
        assertThat(refusal("POST", rotation, Map.of("secret", hook.secret()))).contains("already has");
        assertThat(refusal("POST", rotation, Map.of("secret", strong, "signing", "ed25519")))
                .contains("cannot be given");
        assertThat(refusal("POST", rotation, Map.of("signing", "rsa"))).contains("hmac, ed25519");
        assertThat(refusal("PUT", hook.path(), Map.of("secret", strong))).contains("only by rotate-secret");
        assertThat(refusal("PUT", hook.path(), ED25519)).contains("only by rotate-secret");

        hook.update(Map.of("secret", hook.secret(), "signing", "hmac"));
        Signatures.assertSigned(test(hook), hook.secret());
    }

    @Test
    void anAnswerCanBeSentBackAsAChange() {
        Hook hook = Hook.of(
                app, receiver.url(), Map.of("signing", "ed25519", "headers", Map.of("X-A", "1"), "ordered", true));
        Map<String, Object> shown = hook.get("").getMap("webhook");

        assertThat(hook.update(shown).getMap("webhook")).isEqualTo(shown);
    }

    @Test
    void aProtocolSubscriptionKeepsTheSecretThatItsSignatureNeeds() {
        String id = expect(
                        201,
                        Api.withKey(app.key())
                                .body(Map.of("targetUrl", receiver.url(), "events", List.of("app.updated")))
                                .post("/protocol/apps/{id}/webhooks", app.id()))
                .getString("data.subscriptionId");

        assertThat(refusal("POST", new Hook(app, id, "").path() + "/rotate-secret", ED25519))
                .contains("must be hmac");
    }

    private String refusal(String method, String path, Map<String, ?> body) {
        Response answer = Api.withKey(app.key()).body(body).request(method, path);
        return expect(400, answer).getString("error");
    }

    private static JsonPath rotate(Hook hook, Map<String, ?> body) {
        return Hook.json(hook.post("/rotate-secret", body).statusCode(200));
    }

    private Request test(Hook hook) {
        int before = receiver.requests().size();
        hook.post("/test", Map.of()).statusCode(200);
        return receiver.requests().get(before);
    }
}

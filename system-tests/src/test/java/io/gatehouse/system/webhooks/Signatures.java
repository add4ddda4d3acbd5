package io.gatehouse.system.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import io.gatehouse.system.support.Receiver.Request;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Checks a delivery as a partner would, with none of the service's code. */
public final class Signatures {
    /** What X.509 puts before the raw key. */
    private static final String ED25519_KEY_HEAD = "302a300506032b6570032100";

    private Signatures() {}

    public static void assertSigned(Request request, String secret) {
        assertThat(standardLibraryAccepts(request, secret))
                .as("the Standard Webhooks signature")
                .isTrue();
        assertThat(request.header("X-Webhook-Signature")).isEqualTo("sha256=" + hmac(request, secret));
    }

    static boolean standardLibraryAccepts(Request request, String secret) {
        Map<String, List<String>> headers = Stream.of("webhook-id", "webhook-timestamp", "webhook-signature")
                .collect(Collectors.toMap(name -> name, name -> List.of(request.header(name))));
        try {
            new Webhook(secret).verify(request.text(), headers);
            return true;
        } catch (WebhookVerificationException refused) {
            return false;
        } catch (EmptyWebhookSecretException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Whether the JDK's Ed25519 finds a {@code v1a} signature by this {@code whpk_} key. */
    public static boolean verifies(Request request, String publicKey) {
        assertThat(publicKey).startsWith("whpk_");
        String raw = HexFormat.of().formatHex(Base64.getDecoder().decode(publicKey.substring("whpk_".length())));
        var spec = new X509EncodedKeySpec(HexFormat.of().parseHex(ED25519_KEY_HEAD + raw));
        String signed = request.header("webhook-id") + "." + request.header("webhook-timestamp") + "." + request.text();
        return Stream.of(request.header("webhook-signature").split(" "))
                .filter(signature -> signature.startsWith("v1a,"))
                .anyMatch(signature -> verifies(spec, signed, signature.substring("v1a,".length())));
    }

    /** As another sender would have made it. */
    public static String newSecret(int bytes) {
        byte[] key = new byte[bytes];
        ThreadLocalRandom.current().nextBytes(key);
        return "whsec_" + Base64.getEncoder().encodeToString(key);
    }

    private static boolean verifies(X509EncodedKeySpec key, String signed, String signature) {
        try {
            Signature verifier = Signature.getInstance("Ed25519");
            verifier.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(key));
            verifier.update(signed.getBytes(UTF_8));
            return verifier.verify(Base64.getDecoder().decode(signature));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    static String hmac(Request request, String secret) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
            return HexFormat.of().formatHex(mac.doFinal(request.body()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}

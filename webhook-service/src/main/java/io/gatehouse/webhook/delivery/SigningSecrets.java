package io.gatehouse.webhook.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.secrets.Secret;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The secret of a webhook and, while it rotates, the one before. */
public record SigningSecrets(Secret current, @Nullable Secret previous) {

    private static final String PREFIX = "whsec_";
    private static final String HMAC = "HmacSHA256";

    public static Secret generate() {
        return new Secret(PREFIX + Base64.getEncoder().encodeToString(Secret.randomBytes(32)));
    }

    /** Where the key ring keeps a webhook's secrets. */
    public static String placeOf(UUID webhookId) {
        return "webhook:" + webhookId;
    }

    /** In hex, keyed by the secret's text. There is room for one, so the old secret signs until its grace ends. */
    String plain(byte[] body) {
        Secret secret = requireNonNullElse(previous, current);
        return HexFormat.of().formatHex(mac(secret.reveal().getBytes(UTF_8)).doFinal(body));
    }

    /** As in https://www.standardwebhooks.com, with one signature for each secret. */
    String standard(UUID id, long timestamp, byte[] body) {
        byte[] head = (id + "." + timestamp + ".").getBytes(UTF_8);
        String signature = sign(current, head, body);
        return previous == null ? signature : signature + " " + sign(previous, head, body);
    }

    private static String sign(Secret secret, byte[] head, byte[] body) {
        Mac mac = mac(Base64.getDecoder().decode(secret.reveal().substring(PREFIX.length())));
        mac.update(head);
        return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(body));
    }

    private static Mac mac(byte[] key) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(key, HMAC));
            return mac;
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}

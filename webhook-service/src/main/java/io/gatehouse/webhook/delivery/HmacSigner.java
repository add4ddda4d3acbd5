package io.gatehouse.webhook.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs with a secret that the receiver shares. */
record HmacSigner(Secret secret) implements Signer {

    private static final String PREFIX = "whsec_";
    private static final String HMAC = "HmacSHA256";

    private static final int MIN_BYTES = 24;
    private static final int MAX_BYTES = 96;

    /** Random bytes have far more values than this, and so have the steps between them. A pattern has fewer. */
    private static final int MIN_VARIETY = 9;

    static Secret generate() {
        return new Secret(PREFIX + Base64.getEncoder().encodeToString(Secret.randomBytes(32)));
    }

    /** Refuses a partner's own secret if it is malformed or weak. */
    static Secret imported(Secret given) {
        Secret secret = new Secret(given.reveal().strip());
        byte[] key = keyOf(secret);
        if (key.length < MIN_BYTES || key.length > MAX_BYTES) {
            throw ApiException.invalid(
                    "secret", "must hold %d to %d bytes, not %d".formatted(MIN_BYTES, MAX_BYTES, key.length));
        }
        IntStream values = IntStream.range(0, key.length).map(at -> key[at]);
        IntStream steps = IntStream.range(1, key.length).map(at -> (byte) (key[at] - key[at - 1]));
        if (Math.min(values.distinct().count(), steps.distinct().count()) < MIN_VARIETY) {
            throw ApiException.invalid("secret", "is too regular: make it from random bytes");
        }
        return secret;
    }

    @Override
    public String sign(byte[] head, byte[] body) {
        Mac mac = mac(keyOf(secret));
        mac.update(head);
        return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(body));
    }

    /** In hex, keyed by the secret's text. */
    String plain(byte[] body) {
        return HexFormat.of().formatHex(mac(secret.reveal().getBytes(UTF_8)).doFinal(body));
    }

    private static byte[] keyOf(Secret secret) {
        if (!secret.reveal().startsWith(PREFIX)) {
            throw malformed();
        }
        try {
            return Base64.getDecoder().decode(secret.reveal().substring(PREFIX.length()));
        } catch (IllegalArgumentException notBase64) {
            throw malformed();
        }
    }

    private static ApiException malformed() {
        return ApiException.invalid("secret", "must be " + PREFIX + " and then base64");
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

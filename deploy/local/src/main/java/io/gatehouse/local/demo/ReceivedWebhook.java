package io.gatehouse.local.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Objects;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A webhook request, checked with none of the sender's code. */
record ReceivedWebhook(Headers headers, String body) {

    /** Over the body alone. The key is the secret's text. */
    boolean hasBodySignature(String secret) {
        String expected = "sha256=" + HexFormat.of().formatHex(hmac(secret.getBytes(UTF_8), body));
        return same(expected, header("X-Webhook-Signature"));
    }

    /** Over the id, the time and the body. The key is what the secret encodes. */
    boolean hasStandardSignature(String secret) {
        byte[] key = Base64.getDecoder().decode(secret.substring("whsec_".length()));
        String signed = header("webhook-id") + "." + header("webhook-timestamp") + "." + body;
        String expected = "v1," + Base64.getEncoder().encodeToString(hmac(key, signed));
        return Arrays.stream(header("webhook-signature").split(" ", -1)).anyMatch(given -> same(expected, given));
    }

    private String header(String name) {
        return Objects.requireNonNullElse(headers.getFirst(name), "");
    }

    private static boolean same(String expected, String given) {
        return MessageDigest.isEqual(expected.getBytes(UTF_8), given.getBytes(UTF_8));
    }

    private static byte[] hmac(byte[] key, String text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, mac.getAlgorithm()));
            return mac.doFinal(text.getBytes(UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has HMAC-SHA256", e);
        }
    }
}

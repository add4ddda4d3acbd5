package io.gatehouse.social.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gatehouse.common.errors.ApiException;
import io.vertx.core.buffer.Buffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Pattern;

/** A small image. Its type comes from its content, never from what a client says. SVG is left out: it can hold scripts. */
public record Image(String id, String type, Buffer content) {
    private static final int MAX_BYTES = 1024 * 1024;
    private static final int HEAD_BYTES = 16;
    private static final Map<String, Pattern> SIGNATURES = Map.of(
            "image/png", Pattern.compile("(?s)\\x89PNG\r\n\\x1a\n.{4}IHDR"),
            "image/jpeg", Pattern.compile("\\xff\\xd8\\xff[\\xc0-\\xfe]"),
            "image/gif", Pattern.compile("GIF8[79]a"),
            "image/webp", Pattern.compile("(?s)RIFF.{4}WEBPVP8[ LX]"));

    public static Image of(byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw ApiException.tooLarge("The image", MAX_BYTES);
        }
        String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1);
        String type = SIGNATURES.entrySet().stream()
                .filter(signature -> bytes.length > HEAD_BYTES
                        && signature.getValue().matcher(head).lookingAt())
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> ApiException.badRequest(
                        "not_an_image", "The content must be the bytes of a PNG, JPEG, GIF or WebP image."));
        return new Image(sha256(bytes), type, Buffer.buffer(bytes));
    }

    static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}

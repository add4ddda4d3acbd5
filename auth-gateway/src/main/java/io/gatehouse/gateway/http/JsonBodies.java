package io.gatehouse.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.vertx.core.buffer.Buffer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The one place where a JSON body, as people and their tools send it, becomes a JSON object in plain UTF-8. */
public final class JsonBodies {

    private static final Pattern DECLARED = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\";\\s]+)");
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");

    private JsonBodies() {}

    /** UTF-8 keeps its bytes, less a byte-order mark. No body at all is an empty object. */
    public static Buffer normalise(@Nullable String contentType, Buffer body) {
        byte[] bytes = body.getBytes();
        Charset charset = marked(bytes).orElseGet(() -> declared(contentType));
        String decoded = decode(bytes, charset);
        String text = decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
        if (text.isBlank()) {
            return Buffer.buffer("{}");
        }
        if (!text.stripLeading().startsWith("{") || text.indexOf(0) >= 0) {
            throw ApiException.badRequest("invalid_json", "The body must be a JSON object.");
        }
        return Buffer.buffer(text);
    }

    /** By the byte-order mark, or else by the zero bytes around the opening brace (RFC 4627, section 3). */
    private static Optional<Charset> marked(byte[] bytes) {
        if (bytes.length >= 4 && bytes[0] == '{' && bytes[1] != 0 && bytes[2] != 0) {
            // Nearly every body, which is so spared the patterns below.
            return Optional.empty();
        }
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000....")) {
            return Optional.of(UTF_32BE);
        }
        if (start.matches("....0000")) {
            return Optional.of(UTF_32LE);
        }
        if (start.matches("(feff|00..).*")) {
            return Optional.of(UTF_16BE);
        }
        if (start.matches("(fffe|..00).*")) {
            return Optional.of(UTF_16LE);
        }
        return start.startsWith("efbbbf") ? Optional.of(UTF_8) : Optional.empty();
    }

    private static Charset declared(@Nullable String contentType) {
        Matcher declared = DECLARED.matcher(requireNonNullElse(contentType, ""));
        try {
            return declared.find() ? Charset.forName(declared.group(1)) : UTF_8;
        } catch (IllegalArgumentException unknown) {
            throw ApiException.of(
                    415, "unsupported_charset", "The charset in Content-Type is not one that we know. Send UTF-8.");
        }
    }

    private static String decode(byte[] bytes, Charset charset) {
        ByteBuffer input = ByteBuffer.wrap(bytes);
        try {
            return charset.newDecoder().decode(input).toString();
        } catch (CharacterCodingException malformed) {
            throw ApiException.badRequest(
                    "invalid_encoding",
                    "The body is not valid %s at byte %d. Send UTF-8, or name the charset in Content-Type."
                            .formatted(charset, input.position()));
        }
    }
}

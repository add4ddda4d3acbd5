package io.gatehouse.social.repos;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.outbound.OutboundAnswer;
import io.vertx.core.buffer.Buffer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.codec.binary.Base32;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** A file in a repository: https://atproto.com/specs/blob */
public record Blob(String mimeType, Buffer content) {
    public static final int MAX_BYTES = 5 * 1024 * 1024;

    private static final Pattern MIME_TYPE = Pattern.compile("[\\w.+-]{1,100}/[\\w.+-]{1,100}");

    /** Version 1, raw bytes, and a SHA-256 of 32 bytes. */
    private static final byte[] CID_PREFIX = {0x01, 0x55, 0x12, 0x20};

    public static Blob of(@Nullable String contentType, Buffer content) {
        String type =
                requireNonNullElse(contentType, "").split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        return new Blob(MIME_TYPE.matcher(type).matches() ? type : "application/octet-stream", content);
    }

    static Blob in(OutboundAnswer answer, String cid) {
        Blob blob = of(answer.headers().get("Content-Type"), answer.body());
        if (!blob.cid().equals(cid)) {
            throw XrpcAnswer.outage("The PDS answered with bytes that do not match the CID.");
        }
        return blob;
    }

    String cid() {
        Buffer cid = Buffer.buffer(CID_PREFIX).appendBytes(DigestUtils.sha256(content.getBytes()));
        return "b"
                + new Base32().encodeToString(cid.getBytes()).replace("=", "").toLowerCase(Locale.ROOT);
    }
}

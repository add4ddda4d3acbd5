package io.gatehouse.gateway.idempotency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.core.buffer.Buffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The SHA-256 of a request's query and body, taken as the body passes. */
public final class Fingerprint {

    private final MessageDigest digest;
    private @Nullable String value;

    Fingerprint(@Nullable String query) {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
        digest.update((requireNonNullElse(query, "") + "\n").getBytes(UTF_8));
    }

    public Fingerprint add(Buffer chunk) {
        digest.update(chunk.getBytes());
        return this;
    }

    public void end() {
        value = HexFormat.of().formatHex(digest.digest());
    }

    /** Empty until the whole body has passed. */
    Optional<String> value() {
        return Optional.ofNullable(value);
    }
}

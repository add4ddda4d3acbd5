package io.gatehouse.webhook.subscriptions;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.webhook.delivery.CustomHeaders;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.SealedHeaders;
import io.gatehouse.webhook.delivery.Signing;
import io.gatehouse.webhook.delivery.SigningKey;
import io.gatehouse.webhook.delivery.SigningSecrets;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the sealed parts of a webhook's row: its signing key, and its own headers. */
@Singleton
class Credentials {
    private final KeyRing keyRing;
    private final SealedHeaders sealedHeaders;

    Credentials(KeyRing keyRing, SealedHeaders sealedHeaders) {
        this.keyRing = keyRing;
        this.sealedHeaders = sealedHeaders;
    }

    void setKey(WebhookRow row, SigningKey key) {
        row.secret = keyRing.seal(key.secret(), SigningSecrets.placeOf(row.id));
        row.publicKey = key.publicKey();
    }

    /** The key that is replaced goes on signing until the grace ends. Any before it stops at once. */
    SigningKey rotateKey(WebhookRow row, @Nullable Signing signing, @Nullable Secret given, Duration grace) {
        if (signing == Signing.ED25519 && row.format != Format.NATIVE) {
            throw ApiException.invalid("signing", "must be hmac for a subscription made through /protocol");
        }
        SigningKey key = SigningKey.of(requireNonNullElse(signing, row.signing()), given);
        if (given != null && isCurrent(row, key.secret())) {
            throw ApiException.invalid("secret", "is the one that the webhook already has");
        }
        row.previousSecret = grace.isZero() ? null : row.secret;
        row.previousSecretUntil = grace.isZero() ? null : row.updatedAt.plus(grace);
        setKey(row, key);
        return key;
    }

    /** Replaces them all. The row must already have the URL that they are meant for. */
    void setHeaders(WebhookRow row, @Nullable Map<String, Secret> given) {
        if (given == null || given.isEmpty()) {
            row.headers = null;
            row.headerNames = null;
        } else {
            row.headers = sealedHeaders.seal(row.id, CustomHeaders.of(WebhookRules.parse(row.url), given));
            row.headerNames = given.keySet().toArray(String[]::new);
        }
    }

    /** Takes a row that has had the rest of the change. Headers do not follow its URL to another origin. */
    void apply(WebhookPatch patch, WebhookRow row) {
        requireSameKey(patch, row);
        if (patch.given().contains("headers")) {
            setHeaders(row, patch.fields().headers());
        } else if (patch.given().contains("url")
                && sealedHeaders
                        .openFor(OutboundUrl.parse(row.url), row.id, row.headers)
                        .isEmpty()) {
            setHeaders(row, null);
        }
    }

    /** A change may repeat what the webhook has, as when an answer is edited and sent back. */
    private void requireSameKey(WebhookPatch patch, WebhookRow row) {
        Secret secret = patch.fields().secret();
        if (secret != null && !isCurrent(row, secret)) {
            throw ApiException.invalid("secret", "can be changed only by rotate-secret");
        }
        if (patch.given().contains("signing")
                && requireNonNullElse(patch.fields().signing(), Signing.HMAC) != row.signing()) {
            throw ApiException.invalid("signing", "can be changed only by rotate-secret");
        }
    }

    private boolean isCurrent(WebhookRow row, Secret secret) {
        return keyRing.open(row.secret, SigningSecrets.placeOf(row.id)).matches(secret.reveal());
    }
}

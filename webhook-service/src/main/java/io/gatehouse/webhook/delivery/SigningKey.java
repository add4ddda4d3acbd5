package io.gatehouse.webhook.delivery;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import org.jspecify.annotations.Nullable;

/**
 * A new key for a webhook, written as in https://www.standardwebhooks.com.
 *
 * @param secret {@code whsec_…}, which the receiver shares, or {@code whsk_…}, which nobody is ever shown
 * @param publicKey {@code whpk_…}, for the second kind
 */
public record SigningKey(Secret secret, @Nullable String publicKey) {

    /** The partner's own secret if one is given, and otherwise a random key. */
    public static SigningKey of(Signing signing, @Nullable Secret given) {
        if (signing == Signing.HMAC) {
            return new SigningKey(given == null ? HmacSigner.generate() : HmacSigner.imported(given), null);
        }
        if (given != null) {
            throw ApiException.invalid("secret", "cannot be given when signing is ed25519, whose keys Gatehouse makes");
        }
        return Ed25519Signer.generate();
    }

    /** What a receiver verifies with. */
    public Secret forReceiver() {
        return publicKey == null ? secret : new Secret(publicKey);
    }
}

package io.gatehouse.webhook.delivery;

import io.gatehouse.common.secrets.Secret;

/** Makes one of the signatures in {@code webhook-signature}. */
sealed interface Signer permits HmacSigner, Ed25519Signer {

    static Signer of(Secret key) {
        return key.reveal().startsWith(Ed25519Signer.PREFIX) ? new Ed25519Signer(key) : new HmacSigner(key);
    }

    String sign(byte[] head, byte[] body);
}

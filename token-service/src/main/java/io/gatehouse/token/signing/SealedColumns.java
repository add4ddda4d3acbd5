package io.gatehouse.token.signing;

import io.gatehouse.common.secrets.SealedColumn;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** What this service keeps under the key ring. */
class SealedColumns {

    @Produces
    @Singleton
    static SealedColumn signingKeys() {
        return new SealedColumn("signing_keys", "sealed_jwk", "'signing-key:' || generation");
    }
}

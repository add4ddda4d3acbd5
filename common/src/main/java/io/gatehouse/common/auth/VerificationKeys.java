package io.gatehouse.common.auth;

import io.smallrye.mutiny.Uni;
import java.security.PublicKey;
import java.util.Optional;

/** The public keys of token-service, the only issuer. */
public interface VerificationKeys {

    Uni<Optional<PublicKey>> find(String keyId);
}

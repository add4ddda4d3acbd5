package io.gatehouse.token.signing;

import io.gatehouse.common.secrets.Secret;
import java.time.Instant;
import java.util.Map;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.lang.JoseException;

/** One generation of the issuer's key pair. RS256, because every JWT library checks it, and checks it quickly. */
record SigningKey(int generation, Instant signsFrom, PublicJsonWebKey pair) {

    /** Takes long enough that it must not run on an event loop. */
    static SigningKey generate(int generation, Instant signsFrom) {
        try {
            PublicJsonWebKey pair = RsaJwkGenerator.generateJwk(2048);
            pair.setKeyId(pair.calculateBase64urlEncodedThumbprint("SHA-256"));
            pair.setAlgorithm("RS256");
            pair.setUse("sig");
            return new SigningKey(generation, signsFrom, pair);
        } catch (JoseException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    static SigningKey parse(int generation, Instant signsFrom, Secret jwk) {
        try {
            return new SigningKey(generation, signsFrom, PublicJsonWebKey.Factory.newPublicJwk(jwk.reveal()));
        } catch (JoseException corrupt) {
            throw new IllegalStateException("Signing key " + generation + " is not a JWK.", corrupt);
        }
    }

    String id() {
        return pair.getKeyId();
    }

    Secret privateJwk() {
        return new Secret(pair.toJson(JsonWebKey.OutputControlLevel.INCLUDE_PRIVATE));
    }

    Map<String, Object> publicJwk() {
        return pair.toParams(JsonWebKey.OutputControlLevel.PUBLIC_ONLY);
    }
}

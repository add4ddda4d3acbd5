package io.gatehouse.token.decisions;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;

/** A partner's JWT that was revoked before its time. */
@Entity
@Table(name = "revoked_tokens")
class RevokedToken {

    @Id
    String tokenId;

    UUID keyId;
    Instant expiresAt;

    RevokedToken() {}

    RevokedToken(String tokenId, UUID keyId, Instant expiresAt) {
        this.tokenId = tokenId;
        this.keyId = keyId;
        this.expiresAt = expiresAt;
    }
}

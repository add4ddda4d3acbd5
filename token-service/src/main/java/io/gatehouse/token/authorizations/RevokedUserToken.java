package io.gatehouse.token.authorizations;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** An access token for a user that was revoked before its time. */
@Entity
@Table(name = "revoked_user_tokens")
class RevokedUserToken {
    @Id
    String tokenId;

    Instant expiresAt;

    RevokedUserToken() {}

    RevokedUserToken(String tokenId, Instant expiresAt) {
        this.tokenId = tokenId;
        this.expiresAt = expiresAt;
    }
}

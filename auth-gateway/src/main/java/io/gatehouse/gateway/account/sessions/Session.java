package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.atproto.PdsGrant;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One browser's sign-in.
 *
 * @param id names it in lists and events, and is no secret
 */
public record Session(
        UUID id,
        String sidHash,
        @Nullable String userAgent,
        String address,
        Instant createdAt,
        Instant expiresAt,
        PdsGrant grant) {

    public UserId user() {
        return grant.did().userId();
    }

    boolean livesAt(Instant now) {
        return now.isBefore(expiresAt);
    }

    Session with(PdsGrant renewed) {
        return new Session(id, sidHash, userAgent, address, createdAt, expiresAt, renewed);
    }
}

package io.gatehouse.common.apps;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.settings.RateLimit;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An app as the registry tells others of it: the data of {@code app.*} events, and the body of the direct call that
 * carries the same change. Keep a copy only if its version is higher than the one held.
 *
 * @param keyEpoch rises whenever all the app's keys are revoked, so that one who missed that change still learns of it
 * @param rateLimit absent when the platform's default applies
 */
public record AppSnapshot(
        @NotNull AppId appId,
        long version,
        long keyEpoch,
        @NotNull String name,
        @Nullable String domain,
        @NotNull AppStatus status,
        @Nullable UserId ownerUserId,
        @NotNull List<String> scopes,
        @NotNull List<String> capabilities,
        @Nullable RateLimit rateLimit,
        @NotNull Instant createdAt) {

    public Rights rights() {
        return new Rights(scopes, capabilities);
    }
}

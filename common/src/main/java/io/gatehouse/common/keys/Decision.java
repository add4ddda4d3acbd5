package io.gatehouse.common.keys;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.settings.RateLimit;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that the gateway needs to judge a key. token-service alone makes and caches these.
 *
 * @param version rises with every change to the app, its keys or its grants
 * @param rights the key's, within the app's
 * @param boundByScopes false for a key that writes whatever its scopes, as every key of the first release did
 * @param revokedTokens the ids of JWTs got with this key that were revoked and have not yet expired
 */
public record Decision(
        KeyRef key,
        long version,
        KeyStatus keyStatus,
        @Nullable Instant validUntil,
        boolean primary,
        String appName,
        @Nullable String appDomain,
        AppStatus appStatus,
        Rights rights,
        boolean boundByScopes,
        RateLimit rateLimit,
        Set<String> revokedTokens) {

    /** The key's status now, which may be later than when this was decided. */
    public KeyStatus keyStatusAt(Instant now) {
        if (!keyStatus.works() || validUntil == null || now.isBefore(validUntil)) {
            return keyStatus;
        }
        return keyStatus == KeyStatus.GRACE ? KeyStatus.ROTATED : KeyStatus.EXPIRED;
    }

    public boolean admitsAt(Instant now) {
        return keyStatusAt(now).works() && (appStatus == AppStatus.ACTIVE || appStatus == AppStatus.DRAFT);
    }

    /**
     * What the key may do with the rights that came with a request. A JWT that asked for fewer scopes is held to them.
     */
    public Rights usable(Rights presented) {
        return boundByScopes || !presented.scopes().containsAll(rights.scopes()) ? presented.usable() : presented;
    }
}

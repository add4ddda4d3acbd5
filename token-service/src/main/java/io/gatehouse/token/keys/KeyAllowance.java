package io.gatehouse.token.keys;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.settings.Limits;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;

/** The limit on an app's live keys. Those in their grace period count. */
@Singleton
class KeyAllowance {

    private final StoredKeys keys;
    private final Limits limits;
    private final Clock clock;

    KeyAllowance(StoredKeys keys, Limits limits, Clock clock) {
        this.keys = keys;
        this.limits = limits;
        this.clock = clock;
    }

    Uni<Void> requireRoom(AppId app) {
        return keys.live(app, clock.instant())
                .invoke(live -> {
                    if (live.size() >= limits.keysPerApp()) {
                        throw ApiException.conflict(
                                "too_many_keys",
                                "The app has the %d live keys that it may have. Revoke one first."
                                        .formatted(limits.keysPerApp()));
                    }
                })
                .replaceWithVoid();
    }
}

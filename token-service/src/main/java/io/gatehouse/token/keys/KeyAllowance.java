package io.gatehouse.token.keys;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.token.apps.AppCopy;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;

/** The limits on an app's keys. What a key does to itself uses up only its own share, and never its owner's. */
@Singleton
class KeyAllowance {

    private static final Duration MINUTE = Duration.ofMinutes(1);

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
                    if (countActive(live) >= limits.keysPerApp()) {
                        throw ApiException.conflict(
                                "too_many_keys",
                                "The app has the %d live keys that it may have. Revoke one first."
                                        .formatted(limits.keysPerApp()));
                    }
                })
                .replaceWithVoid();
    }

    /** For a key that rotates itself, which the app's rate limit does not count. */
    Uni<Void> requireRoomToRotate(AppCopy app, StoredKey key, Duration grace) {
        return requirePace(app, key)
                .call(() -> grace.isZero() ? Uni.createFrom().voidItem() : requireRoomInGrace(key));
    }

    private Uni<Void> requirePace(AppCopy app, StoredKey key) {
        int most = Math.max(
                limits.appRequests(),
                app.rateLimit().map(RateLimit::maxRequests).orElse(0));
        return keys.countRotations(key, clock.instant().minus(MINUTE))
                .invoke(rotations -> {
                    if (rotations >= most) {
                        throw ApiException.tooManyRequests(
                                "A key can rotate itself %d times a minute.".formatted(most), MINUTE);
                    }
                })
                .replaceWithVoid();
    }

    private Uni<Void> requireRoomInGrace(StoredKey key) {
        return keys.liveInLineOf(key, clock.instant())
                .invoke(line -> {
                    if (line.size() >= limits.keysPerApp()) {
                        throw ApiException.conflict(
                                "too_many_keys",
                                "Too many of this key's predecessors are still in their grace. Rotate it with none.");
                    }
                })
                .replaceWithVoid();
    }

    private long countActive(List<StoredKey> live) {
        return live.stream()
                .filter(key -> key.statusAt(clock.instant()) == KeyStatus.ACTIVE)
                .count();
    }
}

package io.gatehouse.token.keys;

import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.cache.DecisionCache;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a key. A rotation cannot answer "saved, but repeat the call" as a revocation can, because its new key would
 * be lost. So it fences first, and commits only if the app is still at the version that it fenced off.
 */
@Singleton
public class Rotations {

    private static final int ATTEMPTS = 25;

    private final AppCopies apps;
    private final StoredKeys keys;
    private final KeyLedger ledger;
    private final KeyAllowance allowance;
    private final DecisionCache decisions;
    private final Outbox outbox;
    private final Clock clock;

    /** With no key id, the primary key is meant. */
    public record Rotation(AppId app, @Nullable UUID keyId, Duration grace, Cause cause) {}

    private record Rotated(AppCopy app, NewKey successor) {}

    Rotations(
            AppCopies apps,
            StoredKeys keys,
            KeyLedger ledger,
            KeyAllowance allowance,
            DecisionCache decisions,
            Outbox outbox,
            Clock clock) {
        this.apps = apps;
        this.keys = keys;
        this.ledger = ledger;
        this.allowance = allowance;
        this.decisions = decisions;
        this.outbox = outbox;
        this.clock = clock;
    }

    public Uni<NewKey> rotate(Rotation rotation) {
        return Uni.createFrom()
                .deferred(() -> attempt(rotation))
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.code().equals("concurrent_change"))
                .retry()
                .atMost(ATTEMPTS)
                // Again, in case Redis was replaced between the first fence and the commit.
                .call(rotated -> decisions.enforceIfPossible(rotated.app()))
                .map(Rotated::successor);
    }

    private Uni<Rotated> attempt(Rotation rotation) {
        return Panache.withSession(() ->
                        apps.get(rotation.app()).map(AppCopy::requireUnrevoked).call(() -> keyToReplace(rotation)))
                .call(seen -> decisions.fence(seen.id(), seen.version() + 1))
                .chain(seen -> outbox.inTransaction(() -> apps.lock(seen.id())
                        .invoke(app -> requireUnchanged(app, seen))
                        .chain(app -> commit(app, rotation))));
    }

    private Uni<Rotated> commit(AppCopy app, Rotation rotation) {
        return keyToReplace(rotation)
                .chain(current -> current.map(key -> ledger.replace(app, key, rotation.grace(), rotation.cause()))
                        .orElseGet(
                                () -> ledger.issuePrimary(app, rotation.cause()).invoke(app::raiseVersion)))
                .map(successor -> new Rotated(app, successor));
    }

    /** Empty when the primary key is meant and was revoked: the app then gets a new one. */
    private Uni<Optional<StoredKey>> keyToReplace(Rotation rotation) {
        UUID keyId = rotation.keyId();
        Uni<Optional<StoredKey>> current = keyId == null
                ? keys.live(rotation.app(), clock.instant())
                        .map(live -> live.stream().filter(StoredKey::primary).findFirst())
                : keys.get(new KeyRef(rotation.app(), keyId))
                        .invoke(this::requireActive)
                        .map(Optional::of);
        return current.call(key -> key.isPresent() && rotation.grace().isZero()
                ? Uni.createFrom().voidItem()
                : allowance.requireRoom(rotation.app()));
    }

    private void requireActive(StoredKey key) {
        switch (key.statusAt(clock.instant())) {
            case ACTIVE -> {}
            case GRACE, ROTATED ->
                throw ApiException.conflict(
                        "key_already_replaced", "This key was already replaced. Rotate its successor.");
            case EXPIRED, REVOKED ->
                throw ApiException.conflict(
                        "key_not_active", "This key has expired or was revoked, so it cannot rotate.");
        }
    }

    private static void requireUnchanged(AppCopy app, AppCopy seen) {
        if (app.version() != seen.version()) {
            throw ApiException.of(
                    503, "concurrent_change", "The app kept changing, so its key was not rotated. Try again.");
        }
    }
}

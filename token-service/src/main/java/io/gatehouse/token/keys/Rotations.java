package io.gatehouse.token.keys;

import io.gatehouse.common.apps.CopyLease;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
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
 * be lost. So it fences first, and commits only if the app is still at a version that it fenced off.
 */
@Singleton
public class Rotations {

    private static final int ATTEMPTS = 25;

    /** How many versions the last attempt fences off, so that a key which keeps changing the app cannot outrun it. */
    private static final int HEADROOM = 1_000;

    private static final Duration KAFKA_WAIT = Duration.ofSeconds(3);

    private final AppCopies apps;
    private final StoredKeys keys;
    private final KeyLedger ledger;
    private final KeyAllowance allowance;
    private final DecisionCache decisions;
    private final Outbox outbox;
    private final Clock clock;

    /**
     * With no key id, the primary key is meant.
     *
     * @param compromised whether the key's whole line is to end
     * @param byKey whether the key itself asks, and not a person
     */
    public record Rotation(
            AppId app, @Nullable UUID keyId, Duration grace, boolean compromised, boolean byKey, Cause cause) {}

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
                .deferred(() -> attempt(rotation, 1))
                .onFailure(Rotations::wasOvertaken)
                .retry()
                .atMost(ATTEMPTS)
                .onFailure(Rotations::wasOvertaken)
                .recoverWithUni(() -> attempt(rotation, HEADROOM))
                // Again, in case Redis was replaced between the first fence and the commit.
                .call(rotated -> decisions.enforceIfPossible(rotated.app()))
                .map(Rotated::successor);
    }

    /** Waits until every sender of webhooks knows of a compromised line. False if Kafka has not taken the news yet. */
    Uni<Boolean> awaitWebhooksPaused() {
        return outbox.awaitRelayed(Topic.APPS, KAFKA_WAIT)
                .onFailure()
                .recoverWithItem(false)
                .call(relayed -> relayed
                        ? Detached.pause(CopyLease.LENGTH)
                        : Uni.createFrom().voidItem());
    }

    private Uni<Rotated> attempt(Rotation rotation, int versions) {
        return Panache.withSession(() -> apps.get(rotation.app())
                        .map(AppCopy::requireUnrevoked)
                        .call(app -> keyToReplace(app, rotation)))
                .map(seen -> seen.version() + versions)
                .call(fence -> decisions.fence(rotation.app(), fence))
                .chain(fence -> outbox.inTransaction(() -> apps.lock(rotation.app())
                        .invoke(app -> requireBelow(app, fence))
                        .chain(app ->
                                commit(app.requireUnrevoked(), rotation).invoke(() -> app.raiseVersionTo(fence)))));
    }

    private Uni<Rotated> commit(AppCopy app, Rotation rotation) {
        return keyToReplace(app, rotation)
                .chain(current -> current.map(key -> rotation.compromised()
                                ? ledger.replaceLine(app, key, rotation.cause())
                                : ledger.replace(app, key, rotation.grace(), rotation.cause()))
                        .orElseGet(() -> ledger.issuePrimary(app, rotation.cause())))
                .map(successor -> new Rotated(app, successor));
    }

    /** Empty when the primary key is meant and was revoked: the app then gets a new one. */
    private Uni<Optional<StoredKey>> keyToReplace(AppCopy app, Rotation rotation) {
        UUID keyId = rotation.keyId();
        Uni<Optional<StoredKey>> meant = keyId == null
                ? primaryOf(app)
                        .chain(live -> live.isEmpty() && rotation.compromised()
                                ? keys.latestPrimary(app.id())
                                : Uni.createFrom().item(live))
                : keys.get(new KeyRef(app.id(), keyId))
                        .chain(key -> named(app, key, rotation))
                        .map(Optional::of);
        return meant.call(key ->
                key.filter(this::isActive).isPresent() ? Uni.createFrom().voidItem() : allowance.requireRoom(app.id()));
    }

    /** A thief may have rotated or revoked the key that leaked, so a person can name any key of the line. A person can also have a reported key replaced, dead though it is. */
    private Uni<StoredKey> named(AppCopy app, StoredKey key, Rotation rotation) {
        if (rotation.compromised() && !rotation.byKey()) {
            return keys.lastInLineOf(key)
                    .map(last -> last.orElseThrow(Rotations::alreadyReplaced))
                    .call(last -> primaryOf(app).invoke(primary -> requireRenewable(last, primary)));
        }
        if (key.awaitsSuccessorAt(clock.instant()) && !rotation.byKey()) {
            return primaryOf(app)
                    .invoke(primary -> requireRenewable(key, primary))
                    .replaceWith(key);
        }
        requireActive(key);
        return rotation.byKey()
                ? allowance.requireRoomToRotate(app, key, rotation.grace()).replaceWith(key)
                : Uni.createFrom().item(key);
    }

    private Uni<Optional<StoredKey>> primaryOf(AppCopy app) {
        return keys.live(app.id(), clock.instant())
                .map(live -> live.stream().filter(StoredKey::primary).findFirst());
    }

    /** A successor must not be a second primary key. That of an expired key is born expired, but its line still ends. */
    private void requireRenewable(StoredKey last, Optional<StoredKey> primary) {
        if (last.terms().primary() && !last.primary() && primary.isPresent()) {
            throw alreadyReplaced();
        }
    }

    private boolean isActive(StoredKey key) {
        return key.statusAt(clock.instant()) == KeyStatus.ACTIVE;
    }

    private void requireActive(StoredKey key) {
        switch (key.statusAt(clock.instant())) {
            case ACTIVE -> {}
            case GRACE, ROTATED -> throw alreadyReplaced();
            case EXPIRED, REVOKED -> throw notActive();
        }
    }

    private static ApiException alreadyReplaced() {
        return ApiException.conflict("key_already_replaced", "This key was already replaced. Rotate its successor.");
    }

    private static ApiException notActive() {
        return ApiException.conflict("key_not_active", "This key has expired or was revoked, so it cannot rotate.");
    }

    private static boolean wasOvertaken(Throwable failure) {
        return failure instanceof ApiException refusal && refusal.code().equals("concurrent_change");
    }

    private static void requireBelow(AppCopy app, long fence) {
        if (app.version() >= fence) {
            throw ApiException.of(
                    503, "concurrent_change", "The app kept changing, so its key was not rotated. Try again.");
        }
    }
}

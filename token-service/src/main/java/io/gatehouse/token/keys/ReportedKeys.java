package io.gatehouse.token.keys;

import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.keys.LeakedKeys.Leak;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.cache.DecisionCache;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;

/** Ends the keys that were reported as leaked. Like any revocation it commits and then fences, and can be repeated. */
@Singleton
class ReportedKeys {

    private static final Duration KAFKA_WAIT = Duration.ofSeconds(1);

    private final AppCopies apps;
    private final StoredKeys keys;
    private final KeyLedger ledger;
    private final DecisionCache decisions;
    private final Outbox outbox;
    private final Clock clock;

    ReportedKeys(
            AppCopies apps, StoredKeys keys, KeyLedger ledger, DecisionCache decisions, Outbox outbox, Clock clock) {
        this.apps = apps;
        this.keys = keys;
        this.ledger = ledger;
        this.decisions = decisions;
        this.outbox = outbox;
        this.clock = clock;
    }

    /** All are saved before any is fenced, so that they all end even while Redis is away. */
    Uni<Void> end(List<Leak> leaks) {
        return Multi.createFrom()
                .iterable(leaks)
                .onItem()
                .transformToUniAndConcatenate(this::save)
                .onItem()
                .<AppCopy>disjoint()
                .collect()
                .asList()
                .chain(toFence -> toFence.isEmpty() ? Uni.createFrom().voidItem() : enforce(toFence));
    }

    /** Gives the key's app if that needs a fence. */
    private Uni<List<AppCopy>> save(Leak leak) {
        return Panache.withSession(() -> keys.withHash(leak.sha256()))
                .chain(found -> found.filter(this::mayBeAdmitted)
                        .map(key -> revoke(key.ref(), leak.cause()).map(List::of))
                        .orElseGet(() -> Uni.createFrom().item(List.of())));
    }

    /** A key that is revoked may still lack its fence: that is why a reporter repeats the call. */
    private boolean mayBeAdmitted(StoredKey key) {
        KeyStatus status = key.statusAt(clock.instant());
        return status.works() || status == KeyStatus.REVOKED;
    }

    private Uni<AppCopy> revoke(KeyRef ref, Cause cause) {
        return outbox.inTransaction(() -> apps.lock(ref.appId())
                .call(app -> keys.get(ref)
                        .chain(key -> key.statusAt(clock.instant()).works()
                                ? ledger.revokeReported(app, key, cause)
                                : Uni.createFrom().voidItem())));
    }

    /**
     * Once Kafka has the news, no later event reaches the webhooks. Kafka's absence is no error, since nothing is
     * delivered meanwhile.
     */
    private Uni<Void> enforce(List<AppCopy> toFence) {
        return Uni.join()
                .all(toFence.stream().map(decisions::enforce).toList())
                .andFailFast()
                .chain(() -> outbox.awaitRelayed(Topic.APPS, KAFKA_WAIT))
                .replaceWithVoid();
    }
}

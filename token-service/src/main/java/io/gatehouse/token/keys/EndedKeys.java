package io.gatehouse.token.keys;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.CloudEvent;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.keys.CompromisedLine;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.cache.DecisionCache;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Applies our own {@code token.*} events to a database that has lost them. */
@Singleton
public class EndedKeys {
    private static final Cause CAUSE = Cause.ofPlatform("It was ended after the backup that has been restored.");

    private final AppCopies apps;
    private final StoredKeys keys;
    private final KeyLedger ledger;
    private final DecisionCache decisions;
    private final Outbox outbox;
    private final Codec codec;
    private final Vertx vertx;

    EndedKeys(
            AppCopies apps,
            StoredKeys keys,
            KeyLedger ledger,
            DecisionCache decisions,
            Outbox outbox,
            Codec codec,
            Vertx vertx) {
        this.apps = apps;
        this.keys = keys;
        this.ledger = ledger;
        this.decisions = decisions;
        this.outbox = outbox;
        this.codec = codec;
        this.vertx = vertx;
    }

    /** Empty for an event that ends no key. A key that the backup lacks needs no ending. */
    public Optional<Uni<Void>> endAgain(CloudEvent event) {
        if (!List.of("token.revoked", "token.rotated").contains(event.type())) {
            return Optional.empty();
        }
        KeyLedger.KeyEvent told = codec.read(event.data(), KeyLedger.KeyEvent.class);
        KeyRef ref = new KeyRef(requireNonNull(told.appId()), requireNonNull(told.keyId()));
        Instant graceEnd = event.type().equals("token.rotated") ? told.validUntil() : null;
        return Optional.of(enforced(() -> end(ref, graceEnd)));
    }

    /** Gives a line the id that a report gave it, or webhook-service would bar its keys. Empty for any other event. */
    public Optional<Uni<Void>> reportAgain(CloudEvent event) {
        if (!event.type().equals(CompromisedLine.TYPE)) {
            return Optional.empty();
        }
        CompromisedLine line = codec.read(event.data(), CompromisedLine.class);
        return Optional.ofNullable(line.report()).map(report -> enforced(() -> rename(line, report, event.time())));
    }

    private Uni<Void> enforced(Supplier<Uni<AppCopy>> change) {
        return Isolated.on(vertx.getOrCreateContext(), change)
                .chain(decisions::enforceIfPossible)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 404)
                .recoverWithNull();
    }

    private Uni<AppCopy> rename(CompromisedLine line, CompromisedLine.Report report, Instant reportedAt) {
        return outbox.inTransaction(() -> apps.lock(line.appId())
                .invoke(AppCopy::raiseVersion)
                .call(() -> keys.findById(report.keyId()).invoke(key -> {
                    if (key != null && key.currentLine().equals(line.keyLine())) {
                        key.report(reportedAt, report.nextLine());
                    }
                }))
                .call(() -> keys.renameLine(line.appId(), line.keyLine(), report.nextLine())));
    }

    private Uni<AppCopy> end(KeyRef ref, @Nullable Instant graceEnd) {
        return outbox.inTransaction(() -> apps.lock(ref.appId())
                .call(app -> keys.get(ref)
                        .chain(key -> graceEnd == null
                                ? ledger.revoke(app, key, CAUSE)
                                : ledger.retire(app, key, graceEnd, CAUSE))));
    }
}

package io.gatehouse.token.keys;

import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.AppCopy;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Each change to a key, with its audit entry and its event. The caller holds a transaction and the app's lock. */
@Singleton
public class KeyLedger {

    private final StoredKeys keys;
    private final AuditLog audit;
    private final Outbox outbox;
    private final Clock clock;

    /** The data of {@code token.*} events. */
    record KeyEvent(
            AppId appId,
            UUID keyId,
            String hint,
            boolean primary,
            String actor,
            @Nullable String reason,
            @Nullable UUID successorKeyId,
            @Nullable Instant validUntil) {}

    KeyLedger(StoredKeys keys, AuditLog audit, Outbox outbox, Clock clock) {
        this.keys = keys;
        this.audit = audit;
        this.outbox = outbox;
        this.clock = clock;
    }

    public Uni<NewKey> issuePrimary(AppCopy app, Cause cause) {
        return issue(app, KeyTerms.PRIMARY, cause);
    }

    public Uni<Void> revokeAll(AppCopy app, Cause cause) {
        return keys.live(app.id(), clock.instant())
                .onItem()
                .transformToMulti(Multi.createFrom()::iterable)
                .onItem()
                .transformToUniAndConcatenate(key -> revoke(app, key, cause))
                .onItem()
                .ignoreAsUni();
    }

    Uni<NewKey> issue(AppCopy app, KeyTerms terms, Cause cause) {
        Secret secret = ApiKeys.generate();
        StoredKey key = new StoredKey(app.id(), secret, terms, clock.instant());
        return keys.persist(key)
                .call(() -> tell("token.issued", key, cause, null))
                .replaceWith(new NewKey(key.view(clock.instant()), secret));
    }

    Uni<NewKey> replace(AppCopy app, StoredKey current, Duration grace, Cause cause) {
        Secret secret = ApiKeys.generate();
        StoredKey successor = new StoredKey(app.id(), secret, current.terms(), clock.instant());
        current.replace(clock.instant(), grace);
        app.raiseVersion();
        return keys.persist(successor)
                .call(() ->
                        tell("token.rotated", current, cause, successor.ref().keyId()))
                .replaceWith(new NewKey(successor.view(clock.instant()), secret));
    }

    /** For a key whose successor is lost. It keeps what is left of its grace. */
    Uni<Void> retire(AppCopy app, StoredKey key, Instant graceEnd, Cause cause) {
        Instant now = clock.instant();
        if (key.statusAt(now) != KeyStatus.ACTIVE) {
            return Uni.createFrom().voidItem();
        }
        key.replace(now, graceEnd.isAfter(now) ? Duration.between(now, graceEnd) : Duration.ZERO);
        app.raiseVersion();
        return audit.add(
                app.id(), cause, "token.rotated", Map.of("keyId", key.ref().keyId()));
    }

    /** Does nothing to a key that is dead already, so that a revocation can be repeated. */
    Uni<Void> revoke(AppCopy app, StoredKey key, Cause cause) {
        if (!key.statusAt(clock.instant()).works()) {
            return Uni.createFrom().voidItem();
        }
        key.revoke(clock.instant());
        app.raiseVersion();
        return tell("token.revoked", key, cause, null);
    }

    private Uni<Void> tell(String type, StoredKey key, Cause cause, @Nullable UUID successor) {
        AppId app = key.ref().appId();
        KeyEvent event = new KeyEvent(
                app,
                key.ref().keyId(),
                key.hint(),
                key.terms().primary(),
                cause.actor(),
                cause.reason(),
                successor,
                key.expiresAt());
        return audit.add(app, cause, type, event).chain(() -> outbox.add(Change.ofApp(Topic.TOKENS, type, app, event)));
    }
}

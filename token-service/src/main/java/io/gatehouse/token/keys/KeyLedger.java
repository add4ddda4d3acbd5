package io.gatehouse.token.keys;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.CompromisedLine;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.AppCopy;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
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

    /** It goes on with the line of the last one, so that a leak which is noticed late still finds all that was made. */
    public Uni<NewKey> issuePrimary(AppCopy app, Cause cause) {
        return keys.latestPrimary(app.id())
                .chain(last -> last.map(dead -> issueAfter(app, dead, KeyTerms.primaryIn(dead.currentLine()), cause))
                        .orElseGet(() -> issue(app, KeyTerms.primaryIn(null), cause)));
    }

    public Uni<Void> revokeAll(AppCopy app, Cause cause) {
        return keys.live(app.id(), clock.instant()).chain(live -> revokeEach(app, live, cause));
    }

    Uni<NewKey> issue(AppCopy app, KeyTerms terms, Cause cause) {
        Secret secret = ApiKeys.generate();
        StoredKey key = new StoredKey(app.id(), secret, terms, clock.instant());
        return keys.persist(key)
                .call(() -> tell("token.issued", key, cause, null))
                .replaceWith(new NewKey(key.view(clock.instant()), secret));
    }

    Uni<NewKey> replace(AppCopy app, StoredKey current, Duration grace, Cause cause) {
        return current.awaitsSuccessorAt(clock.instant())
                ? issueAfter(app, current, current.terms(), cause)
                : replace(app, current, current.terms(), grace, cause);
    }

    /** Ends every key of the line that ends with this one. The successor starts a new line. */
    Uni<NewKey> replaceLine(AppCopy app, StoredKey last, Cause cause) {
        KeyTerms terms = last.terms().inNewLine();
        Uni<NewKey> successor = last.statusAt(clock.instant()).works()
                ? replace(app, last, terms, Duration.ZERO, cause)
                : issueAfter(app, last, terms, cause);
        return successor
                .call(() -> keys.liveInLineOf(last, clock.instant()).chain(line -> revokeEach(app, line, cause)))
                .call(() -> audit.add(
                        app.id(),
                        cause,
                        CompromisedLine.TYPE,
                        Map.of("keyId", last.ref().keyId())))
                .call(() -> outbox.add(compromiseOf(app, last, null)));
    }

    /**
     * Ends a key that was reported as leaked, and no other. Its line is told of as compromised, and goes on under a new
     * id: so its other keys can still manage webhooks, and a later leak among them is news again.
     */
    Uni<Void> revokeReported(AppCopy app, StoredKey key, Cause cause) {
        Instant now = clock.instant();
        UUID leakedLine = key.currentLine();
        var report = new CompromisedLine.Report(
                key.ref().keyId(),
                key.terms().name(),
                key.hint(),
                requireNonNull(cause.reason()),
                key.statusAt(now) == KeyStatus.GRACE,
                Ids.next());
        Change compromise = compromiseOf(app, key, report);
        key.report(now, report.nextLine());
        return revoke(app, key, cause)
                .call(() -> tell("token.leaked", key, cause, null))
                .call(() -> keys.renameLine(app.id(), leakedLine, report.nextLine()))
                .call(() -> outbox.add(compromise));
    }

    private static Change compromiseOf(AppCopy app, StoredKey key, CompromisedLine.@Nullable Report report) {
        boolean managedWebhooks = key.terms().rightsOr(app.rights()).hasCapability("webhook.write");
        CompromisedLine line = new CompromisedLine(app.id(), key.currentLine(), managedWebhooks, report);
        return Change.internal(Topic.APPS, CompromisedLine.TYPE, app.id().value(), line);
    }

    private Uni<NewKey> issueAfter(AppCopy app, StoredKey dead, KeyTerms terms, Cause cause) {
        dead.noteSuccessor(clock.instant());
        return issue(app, terms, cause);
    }

    private Uni<NewKey> replace(AppCopy app, StoredKey current, KeyTerms terms, Duration grace, Cause cause) {
        Secret secret = ApiKeys.generate();
        StoredKey successor = new StoredKey(app.id(), secret, terms, clock.instant());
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

    private Uni<Void> revokeEach(AppCopy app, List<StoredKey> doomed, Cause cause) {
        return Multi.createFrom()
                .iterable(doomed)
                .onItem()
                .transformToUniAndConcatenate(key -> revoke(app, key, cause))
                .onItem()
                .ignoreAsUni();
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

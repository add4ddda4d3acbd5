package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.ChangeNotifier;
import io.gatehouse.registry.apps.NewApp;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;

/**
 * Registers an app in three steps: reserve its id, get its key, confirm it. Nobody sees the app before the last, so a
 * registration that fails leaves nothing behind, and the same request can be made again.
 */
@Singleton
public class Registrations {

    /** A reservation this old belongs to a process that died. */
    private static final Duration ABANDONED = Duration.ofMinutes(1);

    private final Apps apps;
    private final AppAllowance allowance;
    private final KeyClient keys;
    private final ChangeNotifier notifier;
    private final AuditLog audit;
    private final Outbox outbox;
    private final Clock clock;

    Registrations(
            Apps apps,
            AppAllowance allowance,
            KeyClient keys,
            ChangeNotifier notifier,
            AuditLog audit,
            Outbox outbox,
            Clock clock) {
        this.apps = apps;
        this.allowance = allowance;
        this.keys = keys;
        this.notifier = notifier;
        this.audit = audit;
        this.outbox = outbox;
        this.clock = clock;
    }

    public Uni<KeyedApp> register(NewApp wanted, Caller caller) {
        Cause cause = Cause.of(caller);
        return reserve(wanted, caller)
                .chain(app -> keys.firstKey(app, cause)
                        .call(() -> notifier.informAheadIfNeeded(app.snapshot()))
                        .call(() -> confirm(app, cause))
                        .onFailure()
                        .call(() -> release(app)))
                .call(registered -> notifier.inform(registered.app().snapshot(), null));
    }

    /** The statements of a registration, in a transaction of the caller's, and none of its calls. */
    Uni<App> store(NewApp wanted, Caller caller) {
        return insert(wanted, caller).call(Panache::flush).call(app -> markConfirmed(app, Cause.of(caller)));
    }

    private Uni<App> reserve(NewApp wanted, Caller caller) {
        return Panache.withTransaction(() -> insert(wanted, caller)).onFailure().transform(Apps::explainConflict);
    }

    private Uni<App> insert(NewApp wanted, Caller caller) {
        return apps.delete("not confirmed and createdAt < ?1", clock.instant().minus(ABANDONED))
                .chain(() -> allowance.requireRoom(caller))
                .chain(this::firstVersion)
                .chain(version -> apps.persist(new App(wanted, version, clock.instant())));
    }

    /** Higher than that of any earlier attempt at the same id, whose key token-service may hold and will now void. */
    private Uni<Long> firstVersion() {
        return apps.getSession()
                .chain(session -> session.createNativeQuery("SELECT nextval('first_versions')", Long.class)
                        .getSingleResult());
    }

    private Uni<Void> confirm(App app, Cause cause) {
        return outbox.inTransaction(() -> markConfirmed(app, cause));
    }

    private Uni<Void> markConfirmed(App app, Cause cause) {
        return apps.update(
                        "confirmed = true where appId = ?1 and version = ?2",
                        app.id().value(),
                        app.snapshot().version())
                .invoke(confirmed -> {
                    if (confirmed == 0) {
                        throw ApiException.unavailable("Registration");
                    }
                })
                .chain(() -> audit.add(app.id(), cause, "app.registered", app.snapshot()))
                .chain(() -> outbox.add(Change.ofApp(Topic.APPS, "app.registered", app.id(), app.snapshot())));
    }

    private Uni<Long> release(App app) {
        return Panache.withTransaction(() -> apps.delete(
                        "not confirmed and appId = ?1 and version = ?2",
                        app.id().value(),
                        app.snapshot().version()))
                .onFailure()
                .recoverWithItem(0L);
    }
}

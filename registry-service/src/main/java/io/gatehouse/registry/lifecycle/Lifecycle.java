package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppChanges;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.ChangeNotifier;
import io.gatehouse.registry.apps.Watermarks;
import io.gatehouse.registry.consent.ConsentRequests;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Revoking an app, bringing it back, and claiming it. */
@Singleton
public class Lifecycle {

    private final Apps apps;
    private final AppChanges changes;
    private final AppAllowance allowance;
    private final ConsentRequests consentRequests;
    private final KeyClient keys;
    private final ChangeNotifier notifier;
    private final Watermarks watermarks;
    private final Clock clock;

    Lifecycle(
            Apps apps,
            AppChanges changes,
            AppAllowance allowance,
            ConsentRequests consentRequests,
            KeyClient keys,
            ChangeNotifier notifier,
            Watermarks watermarks,
            Clock clock) {
        this.clock = clock;
        this.watermarks = watermarks;
        this.apps = apps;
        this.changes = changes;
        this.allowance = allowance;
        this.consentRequests = consentRequests;
        this.keys = keys;
        this.notifier = notifier;
    }

    public Uni<App> revoke(AppId id, Caller caller, @Nullable String reason) {
        return changes.apply(
                () -> lockToRevoke(id, caller), "app.revoked", Cause.of(caller, reason), app -> app.revoke(caller));
    }

    Uni<App> lockToRevoke(AppId id, Caller caller) {
        return apps.lockAsOwner(id, caller).call(() -> consentRequests.cancelPending(id));
    }

    /** The key comes first, while the app is still revoked, so that a failure leaves the app as it was. */
    Uni<KeyedApp> reactivate(AppId id, Caller caller) {
        return watermarks.endOfEvents().chain(end -> reactivate(id, caller, end.orElseThrow(Watermarks::missing)));
    }

    private Uni<KeyedApp> reactivate(AppId id, Caller caller, TopicEnd endOfEvents) {
        Cause cause = Cause.of(caller);
        return Panache.withTransaction(
                        () -> apps.lockAsOwner(id, caller).invoke(app -> app.prepareReactivation(caller)))
                .chain(app -> keys.firstKey(app, cause))
                .chain(prepared -> changes.commit(
                                () -> apps.lockAsOwner(id, caller).call(() -> allowance.requireRoom(caller)),
                                "app.reactivated",
                                cause,
                                Optional.of(endOfEvents),
                                app -> app.reactivate(
                                        caller, prepared.app().snapshot().keyEpoch()))
                        .call(changed -> notifier.inform(changed.app().snapshot(), changed.watermark()))
                        .map(changed -> new KeyedApp(changed.app(), prepared.apiKey())));
    }

    Uni<App> claim(AppId id, Caller.User user) {
        Supplier<Uni<App>> named = () -> apps.lock(id).call(app -> {
            if (!app.claimant().equals(Optional.of(user.id()))) {
                throw AppId.notFound();
            }
            return app.owner().isPresent() ? Uni.createFrom().voidItem() : allowance.requireRoom(user);
        });
        return changes.apply(named, "app.claimed", Cause.of(user), app -> app.claimFor(user.id(), clock.instant()));
    }
}

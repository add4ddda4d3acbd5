package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.registry.apps.Apps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** The limit on one user's apps. Revoked ones do not count. */
@Singleton
public class AppAllowance {

    private final Apps apps;
    private final Limits limits;

    AppAllowance(Apps apps, Limits limits) {
        this.apps = apps;
        this.limits = limits;
    }

    Uni<Void> requireRoom(Caller caller) {
        return caller instanceof Caller.User user
                ? requireRoom(user.id(), "You have the %d apps that one user may have. Deactivate one first.")
                : Uni.createFrom().voidItem();
    }

    /** Or one account could collect any number of apps by having them handed over. */
    public Uni<Void> requireRoomForNewOwner(UserId user) {
        return requireRoom(
                user, "The new owner has the %d apps that one user may have, and must deactivate or leave one first.");
    }

    /** Holds a lock on the user until the transaction ends, so that parallel requests cannot share the last place. */
    private Uni<Void> requireRoom(UserId user, String otherwise) {
        return apps.getSession()
                .chain(session -> session.createNativeQuery(
                                "SELECT 1 FROM pg_advisory_xact_lock(hashtextextended(?1, 0))", Integer.class)
                        .setParameter(1, "apps of " + user)
                        .getSingleResult())
                .chain(() -> apps.countOwnedBy(user))
                .invoke(owned -> {
                    if (owned >= limits.appsPerUser()) {
                        throw ApiException.conflict("too_many_apps", otherwise.formatted(limits.appsPerUser()));
                    }
                })
                .replaceWithVoid();
    }
}

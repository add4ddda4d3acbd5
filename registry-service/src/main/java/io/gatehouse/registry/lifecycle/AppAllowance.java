package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.registry.apps.Apps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** The limit on one user's apps. Revoked ones do not count. */
@Singleton
class AppAllowance {

    private final Apps apps;
    private final Limits limits;

    AppAllowance(Apps apps, Limits limits) {
        this.apps = apps;
        this.limits = limits;
    }

    /** Holds a lock on the user until the transaction ends, so that parallel requests cannot share the last place. */
    Uni<Void> requireRoom(Caller caller) {
        if (!(caller instanceof Caller.User user)) {
            return Uni.createFrom().voidItem();
        }
        return apps.getSession()
                .chain(session -> session.createNativeQuery(
                                "SELECT 1 FROM pg_advisory_xact_lock(hashtextextended(?1, 0))", Integer.class)
                        .setParameter(1, "apps of " + user.id())
                        .getSingleResult())
                .chain(() -> apps.count(
                        "ownerUserId = ?1 and status <> ?2", user.id().value(), AppStatus.REVOKED))
                .invoke(owned -> {
                    if (owned >= limits.appsPerUser()) {
                        throw ApiException.conflict(
                                "too_many_apps",
                                "You have the %d apps that one user may have. Deactivate one first."
                                        .formatted(limits.appsPerUser()));
                    }
                })
                .replaceWithVoid();
    }
}

package io.gatehouse.common.stores;

import io.quarkus.logging.Log;
import io.smallrye.health.api.AsyncHealthCheck;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/**
 * A replica is not ready until the pool that serves its requests has worked once. Flyway has a driver and settings of
 * its own, so its success shows nothing. A later outage takes no replica out of service.
 */
@Readiness
@Singleton
class DatabaseReadiness implements AsyncHealthCheck {
    private static final String NAME = "The database has answered";

    private final Pool database;
    private volatile boolean hasWorked;

    DatabaseReadiness(Pool database) {
        this.database = database;
    }

    @Override
    public Uni<HealthCheckResponse> call() {
        if (hasWorked) {
            return Uni.createFrom().item(HealthCheckResponse.up(NAME));
        }
        return Sql.on(database)
                .change("SELECT FROM probes")
                .invoke(() -> hasWorked = true)
                .replaceWith(HealthCheckResponse.up(NAME))
                .onFailure()
                .recoverWithItem(failure -> {
                    Log.warnf("Not ready, because the database has not answered yet: %s", failure);
                    return HealthCheckResponse.down(NAME);
                });
    }
}

package io.gatehouse.webhook.maintenance;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.stores.Sql;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Forgets a webhook's previous secret once its grace has ended. */
@Startup
@Singleton
class SpentSecrets {

    private static final String FORGET = """
            UPDATE webhooks SET previous_secret = NULL, previous_secret_until = NULL
            WHERE previous_secret_until < now()""";

    private final BackgroundTask task;

    SpentSecrets(Pool database, Vertx vertx) {
        this.task = new BackgroundTask(
                "Forgetting spent secrets",
                vertx,
                Duration.ofMinutes(5),
                () -> Sql.on(database).change(FORGET));
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }
}

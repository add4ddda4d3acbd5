package io.gatehouse.common.restore;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.stores.Sql;
import io.quarkus.arc.All;
import io.quarkus.logging.Log;
import io.quarkus.runtime.StartupEvent;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Recovers from the restore that the operator names, once. It runs before the service listens, consumes or delivers,
 * so that nothing is ever decided from the backup alone.
 */
@Singleton
class Restores {
    /** For clocks that differ, and for a change that was under way when the backup began. */
    private static final Duration MARGIN = Duration.ofMinutes(5);

    /** Longer than a killed replica stays in its consumer group. */
    private static final int ATTEMPTS = 20;

    /** A note that has itself been restored does not count. */
    private static final String DONE =
            "SELECT EXISTS (SELECT FROM restores WHERE backup_time = $1 AND xmin = written_by)";

    private static final String NOTE = """
        INSERT INTO restores (backup_time) VALUES ($1)
        ON CONFLICT (backup_time) DO UPDATE SET recovered_at = DEFAULT, written_by = DEFAULT""";

    private final Sql sql;
    private final List<Recovery> recoveries;

    Restores(Pool database, @All List<Recovery> recoveries) {
        this.sql = Sql.on(database);
        this.recoveries = recoveries;
    }

    void start(
            @Observes @Priority(1) StartupEvent startup,
            @ConfigProperty(name = "gatehouse.restored-from") Optional<String> backupTime) {
        backupTime.map(time -> OffsetDateTime.parse(time).toInstant()).ifPresent(this::recover);
    }

    private void recover(Instant backupTime) {
        for (int attempt = 1; ; attempt++) {
            try {
                recoverUnlessDone(backupTime);
                return;
            } catch (RuntimeException failure) {
                if (attempt == ATTEMPTS) {
                    throw new IllegalStateException(
                            "Could not recover from the restore. Kafka must be in reach, and every earlier replica stopped.",
                            failure);
                }
                Log.warnf("Recovering from the restore failed, and will be tried again: %s", failure);
                Detached.pause(Duration.ofSeconds(1)).await().indefinitely();
            }
        }
    }

    private void recoverUnlessDone(Instant backupTime) {
        if (sql.one(DONE, row -> row.getBoolean(0), backupTime).await().indefinitely()) {
            Log.infof("Not recovering again from the backup of %s. Another restore needs its own time.", backupTime);
        } else {
            recoveries.forEach(recovery -> recovery.recoverFrom(backupTime.minus(MARGIN)));
            sql.change(NOTE, backupTime).await().indefinitely();
            Log.infof("Recovered from the restore of the backup of %s", backupTime);
        }
    }
}

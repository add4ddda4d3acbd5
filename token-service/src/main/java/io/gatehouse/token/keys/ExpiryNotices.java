package io.gatehouse.token.keys;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.ExpiringKey;
import io.gatehouse.common.stores.Sql;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/**
 * Tells of each key that is about to expire, but not in the first half of its life. It does so daily, which reaches an
 * alert address that is confirmed late, and makes up for a notice that an earlier release of webhook-service took.
 */
@Startup
@Singleton
class ExpiryNotices {

    private static final int BATCH = 500;

    private static final String TAKE = """
            UPDATE api_keys SET expiry_told_at = now()
            WHERE key_id = ANY (ARRAY(
                SELECT key_id FROM api_keys
                WHERE expires_at BETWEEN now() AND now() + $1::bigint * interval '1 second'
                    AND replaced_at IS NULL AND revoked_at IS NULL AND expires_at - now() < now() - created_at
                    AND (expiry_told_at IS NULL OR expiry_told_at < now() - interval '24 hours')
                LIMIT $2 FOR NO KEY UPDATE SKIP LOCKED))
            RETURNING app_id, key_id, name, hint, expires_at""";

    private final Pool database;
    private final Outbox outbox;
    private final BackgroundTask task;

    ExpiryNotices(Pool database, Outbox outbox, Vertx vertx) {
        this.database = database;
        this.outbox = outbox;
        this.task = new BackgroundTask("Telling of expiring keys", vertx, Duration.ofSeconds(5), this::tellBatch);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> tellBatch() {
        return database.withTransaction(transaction -> Sql.on(transaction)
                        .list(TAKE, ExpiryNotices::noticeOf, ExpiringKey.NOTICE.toSeconds(), BATCH)
                        .call(notices -> outbox.add(transaction, notices)))
                .invoke(told -> {
                    if (!told.isEmpty()) {
                        outbox.committed();
                        task.wake();
                    }
                });
    }

    private static Change noticeOf(Row row) {
        ExpiringKey key = new ExpiringKey(
                new AppId(row.getString("app_id")),
                row.getUUID("key_id"),
                row.getString("name"),
                row.getString("hint"),
                Sql.instant(row, "expires_at"));
        return Change.internal(Topic.TOKENS, ExpiringKey.TYPE, key.appId().value(), key);
    }
}

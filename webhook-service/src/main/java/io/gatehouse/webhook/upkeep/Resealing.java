package io.gatehouse.webhook.upkeep;

import io.gatehouse.common.async.Chore;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.sql.Sql;
import io.gatehouse.webhook.delivery.SigningSecrets;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.UUID;

/** Moves webhook secrets under the first key of the ring, so that an old key can be taken off it. */
@Startup
@Singleton
class Resealing {

    private static final String FORGET_PREVIOUS = """
            UPDATE webhooks SET previous_secret = NULL, previous_secret_until = NULL
            WHERE previous_secret_until < now()""";

    private static final String STALE = """
            SELECT id, secret, previous_secret FROM webhooks
            WHERE NOT starts_with(secret, $1) OR NOT starts_with(previous_secret, $1)
            LIMIT 200""";

    /** Changes nothing if the secret was rotated meanwhile. */
    private static final String RESEAL =
            "UPDATE webhooks SET secret = $3, previous_secret = $4 WHERE id = $1 AND secret = $2";

    private final Sql sql;
    private final KeyRing keyRing;
    private final Chore chore;

    Resealing(Pool database, KeyRing keyRing, Vertx vertx) {
        this.sql = Sql.on(database);
        this.keyRing = keyRing;
        this.chore = new Chore("Re-encrypting webhook secrets", vertx, Duration.ofMinutes(5), this::resealBatch);
        chore.wake();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        chore.stop();
    }

    private Uni<?> resealBatch() {
        return sql.change(FORGET_PREVIOUS)
                .chain(() -> sql.list(STALE, row -> row, keyRing.currentPrefix()))
                .onItem()
                .<Row>disjoint()
                .call(this::reseal)
                .invoke(() -> chore.wake())
                .collect()
                .last();
    }

    private Uni<Integer> reseal(Row webhook) {
        UUID id = webhook.getUUID("id");
        String secret = webhook.getString("secret");
        String previous = webhook.getString("previous_secret");
        return sql.change(RESEAL, id, secret, resealed(secret, id), previous == null ? null : resealed(previous, id));
    }

    private String resealed(String sealed, UUID webhookId) {
        String place = SigningSecrets.placeOf(webhookId);
        return keyRing.seal(keyRing.open(sealed, place), place);
    }
}

package io.gatehouse.webhook.subscriptions;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.CompromisedLine;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.UUID;

/** Pauses the webhooks that a leaked line of keys made or changed. */
@Singleton
public class CompromisedKeys {
    private static final Cause CAUSE = Cause.ofPlatform("A key that made or changed it was compromised.");

    /**
     * A line is acted on once, so that reading its record again does not undo the owner's confirmation. If it goes on
     * under a new id, its webhooks get that too, so that the next leak finds them.
     */
    private static final String PAUSE = """
            WITH news AS (INSERT INTO compromised_lines VALUES ($2) ON CONFLICT DO NOTHING RETURNING key_line)
            UPDATE webhooks SET active = false, disabled_reason = $4, updated_at = now(),
                key_lines = array_remove(array_append(key_lines, $5::uuid), NULL)
            FROM news WHERE app_id = $1 AND (key_line = ANY (key_lines) OR exempt AND $3)
            RETURNING id""";

    private final Pool database;
    private final AuditLog audit;

    CompromisedKeys(Pool database, AuditLog audit) {
        this.database = database;
        this.audit = audit;
    }

    /** Throws at once if the record is not whole. */
    public Uni<Void> pauseWebhooksOf(CompromisedLine line) {
        AppId app = requireNonNull(line.appId());
        UUID keyLine = requireNonNull(line.keyLine());
        UUID nextLine =
                line.report() == null ? null : requireNonNull(line.report().nextLine());
        return database.withTransaction(transaction -> Sql.on(transaction)
                .change("SELECT FROM apps WHERE app_id = $1 FOR NO KEY UPDATE", app)
                .chain(() -> Sql.on(transaction)
                        .list(
                                PAUSE,
                                row -> row.getUUID("id"),
                                app,
                                keyLine,
                                line.managedWebhooks(),
                                Subscription.KEY_COMPROMISED,
                                nextLine))
                .onItem()
                .<UUID>disjoint()
                .call(id -> audit.add(transaction, app, CAUSE, "webhook.paused", Map.of("webhookId", id)))
                .onItem()
                .ignoreAsUni());
    }
}

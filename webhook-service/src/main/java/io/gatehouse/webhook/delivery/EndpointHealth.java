package io.gatehouse.webhook.delivery;

import static io.gatehouse.common.stores.Sql.column;

import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.EventNames;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Notes since when and why each webhook has been failing, and disables one that is gone or has failed for too long. */
@Singleton
class EndpointHealth {

    private static final String NOTE_FAILING = """
            UPDATE webhooks SET failing_since = now(), alert_pending = true
            WHERE id = ANY ($1) AND failing_since IS NULL""";

    /** The same error is written once a second at most, and no replica waits for another to write one. */
    private static final String NOTE_ERRORS = """
            UPDATE webhooks w
            SET last_error_at = e.at, last_error_delivery_id = e.delivery_id, last_error_status_code = e.status_code,
                last_error_kind = e.kind, last_error_message = e.message
            FROM unnest($1::uuid[], $2::timestamptz[], $3::uuid[], $4::integer[], $5::text[], $6::text[])
                AS e(webhook_id, at, delivery_id, status_code, kind, message)
            WHERE w.id = ANY (ARRAY(
                SELECT id FROM webhooks
                WHERE id = e.webhook_id AND (last_error_at IS NULL OR last_error_at < e.at - interval '1 second'
                    OR last_error_at < e.at AND last_error_message <> e.message)
                FOR NO KEY UPDATE SKIP LOCKED))""";

    private static final String NOTE_WORKING = """
            UPDATE webhooks SET failing_since = NULL WHERE id = ANY ($1) AND failing_since IS NOT NULL""";

    private static final String DISABLE = """
            UPDATE webhooks
            SET active = false, updated_at = now(), alert_pending = true,
                disabled_reason = CASE WHEN id = ANY ($2) THEN 'gone' ELSE 'failing' END
            WHERE id = ANY ($1) AND active
                AND (id = ANY ($2) OR failing_since <= now() - $3::bigint * interval '1 millisecond')
            RETURNING id AS webhook_id, app_id, disabled_reason""";

    private final AuditLog audit;
    private final long disableAfterMillis;

    /** The data of {@code webhook.disabled}. */
    record Disabled(AppId appId, UUID webhookId, String reason) {

        static Disabled of(Row row) {
            WebhookQueue queue = WebhookQueue.of(row);
            return new Disabled(queue.appId(), queue.webhookId(), row.getString("disabled_reason"));
        }

        Change change() {
            return Change.ofApp(Topic.DELIVERIES, EventNames.DISABLED, appId, this);
        }
    }

    EndpointHealth(AuditLog audit, DeliverySettings settings) {
        this.audit = audit;
        this.disableAfterMillis = settings.disableAfter().toMillis();
    }

    /** Gives the events to tell. A failed test counts for nothing. */
    Uni<List<Change>> update(SqlClient transaction, List<Result> results) {
        Sql sql = Sql.on(transaction);
        List<Result> failed = results.stream()
                .filter(result -> !result.delivered()
                        && result.attempt() != null
                        && !result.job().isTest())
                .toList();
        Uni<Integer> noteWorking = sql.change(NOTE_WORKING, webhooksOf(results, Result::delivered));
        if (failed.isEmpty()) {
            return noteWorking.replaceWith(List.<Change>of());
        }
        Object failing = webhooksOf(failed, result -> true);
        Object gone = webhooksOf(failed, result -> result.deadReason() == DeadReason.GONE);
        return sql.change(NOTE_FAILING, failing)
                .chain(() -> noteWorking)
                .chain(() -> sql.list(DISABLE, Disabled::of, failing, gone, disableAfterMillis))
                .call(() -> noteErrors(sql, failed))
                .onItem()
                .<Disabled>disjoint()
                .call(disabled -> audit(transaction, disabled))
                .map(Disabled::change)
                .collect()
                .asList();
    }

    private static Uni<Integer> noteErrors(Sql sql, List<Result> failed) {
        Map<UUID, LastError> latest = failed.stream()
                .collect(Collectors.toMap(
                        result -> result.job().queue().webhookId(),
                        LastError::of,
                        BinaryOperator.maxBy(Comparator.comparing(LastError::at))));
        Collection<LastError> errors = latest.values();
        return sql.change(
                NOTE_ERRORS,
                column(latest.keySet(), UUID[]::new, id -> id),
                column(errors, OffsetDateTime[]::new, LastError::at),
                column(errors, UUID[]::new, LastError::deliveryId),
                column(errors, Integer[]::new, LastError::statusCode),
                column(errors, String[]::new, LastError::errorKind),
                column(errors, String[]::new, LastError::errorMessage));
    }

    private Uni<Void> audit(SqlClient transaction, Disabled disabled) {
        Cause cause = Cause.ofPlatform(
                disabled.reason().equals("gone")
                        ? "The receiver answered 410."
                        : "No delivery succeeded for too long.");
        return audit.add(
                transaction, disabled.appId(), cause, EventNames.DISABLED, Map.of("webhookId", disabled.webhookId()));
    }

    private static Object webhooksOf(List<Result> results, Predicate<Result> which) {
        return column(
                results.stream().filter(which).toList(),
                UUID[]::new,
                result -> result.job().queue().webhookId());
    }
}

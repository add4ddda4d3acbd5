package io.gatehouse.webhook.protocol;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import io.gatehouse.webhook.delivery.ProtocolDelivery;
import io.gatehouse.webhook.events.LoggedEvent;
import io.gatehouse.webhook.events.ProtocolEvent;
import io.gatehouse.webhook.history.Delivery;
import io.gatehouse.webhook.protocol.ProtocolWebhooks.Scope;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Deliveries as the protocol shows them. They hold their payloads, so only events that the key may see appear. */
@Singleton
class ProtocolHistory {

    static final String CURSOR_DESCRIPTION =
            "An event's `metadata.cursor`: lists the deliveries of later events, oldest first."
                    + " Without it, the newest come first.";

    private static final String VISIBLE_EVENT = """
            CROSS JOIN LATERAL (
                SELECT %s FROM events e
                WHERE position = d.event_position AND protocol_name IS NOT NULL AND may_read(a, e.audience, position, $3, false)
                LIMIT 1) e""".formatted(LoggedEvent.COLUMNS);

    private static final String WITH_LAST_ATTEMPT = """
            SELECT * FROM (%s) found
            LEFT JOIN LATERAL (
                SELECT attempted_at, status_code, error_message FROM attempts
                WHERE delivery_id = found.id AND number = found.attempt_count LIMIT 1) latest ON true
            ORDER BY id %s""";

    private static final String PAGE = """
            SELECT * FROM (
                SELECT *, sum(octet_length(data)) OVER (ORDER BY id %1$s) - octet_length(data) AS before
                FROM (
                    SELECT page.* FROM apps a, unnest($2::uuid[]) AS queue(id), LATERAL (
                        SELECT d.*, e.* FROM deliveries d %2$s
                        WHERE %3$s ORDER BY d.webhook_id %1$s, d.id %1$s LIMIT $4) page
                    WHERE a.app_id = $1 ORDER BY id %1$s LIMIT $4) page) sized
            WHERE before < $5""";

    private static final String NEWEST = page("DESC", "d.webhook_id BETWEEN queue.id AND queue.id");

    /** A delivery is no older than its event. The minute allows for writers that started out of order. */
    private static final String AFTER_EVENT = page("ASC", """
            d.event_position > $6 AND d.webhook_id <= queue.id AND (d.webhook_id, d.id) > (queue.id, (
                SELECT time_ordered_id((date_part('epoch', received_at - interval '1 minute') * 1e6)::bigint)
                FROM events WHERE position > $6 ORDER BY position LIMIT 1))""");

    private static final String ONE = WITH_LAST_ATTEMPT.formatted("""
            SELECT d.*, e.* FROM apps a CROSS JOIN (SELECT * FROM deliveries WHERE id = $4 LIMIT 1) d %s
            WHERE a.app_id = $1 AND d.webhook_id = ANY ($2)""".formatted(VISIBLE_EVENT), "ASC");

    private final Sql sql;

    ProtocolHistory(Pool database) {
        this.sql = Sql.on(database);
    }

    /** The newest first; or, after an event cursor, the deliveries of the events that follow it, oldest first. */
    Uni<List<ProtocolDelivery>> list(Scope scope, @Nullable String cursor) {
        Function<Row, ProtocolDelivery> reader = row -> deliveryOf(row, scope.app());
        UUID[] webhooks = scope.ids().toArray(UUID[]::new);
        return cursor == null || cursor.isBlank()
                ? sql.list(
                        NEWEST,
                        reader,
                        scope.app(),
                        webhooks,
                        scope.access().capabilityArray(),
                        PageRequest.MAX_SIZE,
                        LoggedEvent.LIST_BYTES)
                : sql.list(
                        AFTER_EVENT,
                        reader,
                        scope.app(),
                        webhooks,
                        scope.access().capabilityArray(),
                        PageRequest.MAX_SIZE,
                        LoggedEvent.LIST_BYTES,
                        LoggedEvent.positionOf(cursor));
    }

    Uni<ProtocolDelivery> require(Scope scope, String deliveryId) {
        UUID id = Sql.idOf(deliveryId).orElseThrow(Delivery::notFound);
        return sql.first(
                        ONE,
                        row -> deliveryOf(row, scope.app()),
                        scope.app(),
                        scope.ids().toArray(UUID[]::new),
                        scope.access().capabilityArray(),
                        id)
                .map(found -> found.orElseThrow(Delivery::notFound));
    }

    /** A receiver can send any three digits, but the protocol takes only those that HTTP defines. */
    static @Nullable Integer tellable(@Nullable Integer status) {
        return status != null && status >= 100 && status <= 599 ? status : null;
    }

    private static String page(String direction, String range) {
        return WITH_LAST_ATTEMPT.formatted(PAGE.formatted(direction, VISIBLE_EVENT, range), direction);
    }

    private static ProtocolDelivery deliveryOf(Row row, AppId app) {
        Delivery delivery = Delivery.of(row);
        ProtocolEvent event = ProtocolEvent.of(LoggedEvent.of(row), app);
        return new ProtocolDelivery(
                ProtocolEvent.PROTOCOL_ID,
                delivery.deliveryId(),
                row.getUUID("webhook_id"),
                event.event(),
                delivery.status(),
                delivery.attemptCount(),
                delivery.nextAttemptAt(),
                Sql.instantOrNull(row, "attempted_at"),
                delivery.status() == DeliveryStatus.DELIVERED ? delivery.finishedAt() : null,
                tellable(row.getInteger("status_code")),
                row.getString("error_message"),
                event,
                Map.of("eventId", delivery.eventId()),
                delivery.createdAt());
    }
}

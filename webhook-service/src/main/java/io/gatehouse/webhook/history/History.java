package io.gatehouse.webhook.history;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Attempt;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads deliveries and their attempts. */
@Singleton
public class History {

    /** The row comparison keeps the plan on the index by webhook, however few deliveries this one has. */
    private static final String PAGE = """
            SELECT d.*, e.* FROM (
                SELECT * FROM deliveries WHERE (webhook_id, id) < ($1, $2) AND webhook_id >= $1 AND %s
                ORDER BY webhook_id DESC, id DESC LIMIT $3) d
            CROSS JOIN LATERAL (SELECT event_id, type FROM events WHERE position = d.event_position LIMIT 1) e
            ORDER BY id DESC""";

    private static final String ONE = """
            SELECT d.*, e.* FROM (SELECT * FROM deliveries WHERE id = $2 LIMIT 1) d
            CROSS JOIN LATERAL (SELECT event_id, type FROM events WHERE position = d.event_position LIMIT 1) e
            WHERE webhook_id = $1""";

    private static final String ATTEMPTS = """
            SELECT * FROM (SELECT * FROM attempts WHERE delivery_id = $1 ORDER BY number DESC LIMIT 500) latest
            ORDER BY number""";

    private final Sql sql;

    History(Pool database) {
        this.sql = Sql.on(database);
    }

    /** Oldest first; the last 500 of one that was replayed without end. */
    public Uni<List<Attempt>> attempts(UUID deliveryId) {
        return sql.list(ATTEMPTS, Attempt::of, deliveryId);
    }

    Uni<Page<Delivery>> page(UUID webhookId, @Nullable DeliveryStatus status, PageRequest request) {
        return sql.list(PAGE.formatted(filter(status)), Delivery::of, webhookId, request.before(), request.rowsToRead())
                .map(rows -> request.of(rows, Delivery::deliveryId));
    }

    Uni<Delivery> require(UUID webhookId, String deliveryId) {
        return sql.first(ONE, Delivery::of, webhookId, Sql.idOf(deliveryId).orElseThrow(Delivery::notFound))
                .map(found -> found.orElseThrow(Delivery::notFound));
    }

    private static String filter(@Nullable DeliveryStatus status) {
        return status == null
                ? "true"
                : switch (status) {
                    case QUEUED -> "pending AND NOT tried";
                    case RETRYING -> "pending AND tried";
                    case DELIVERED -> "NOT pending AND dead_reason IS NULL";
                    case DEAD_LETTERED -> "dead_reason IS NOT NULL";
                };
    }
}

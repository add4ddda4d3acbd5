package io.gatehouse.webhook.history;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Attempt;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/** Reads deliveries and their attempts. */
@Singleton
public class History {

    /** What {@link Delivery#of} needs beside {@code deliveries d}. */
    static final String EVENT_AND_LAST_ATTEMPT = """
            CROSS JOIN LATERAL (SELECT event_id, type FROM events WHERE position = d.event_position LIMIT 1) e
            LEFT JOIN LATERAL (
                SELECT status_code FROM attempts WHERE delivery_id = d.id AND number = d.attempt_count
                LIMIT 1) latest ON true""";

    private static final String ONE = """
            SELECT d.*, e.*, latest.* FROM (SELECT * FROM deliveries WHERE id = $2 LIMIT 1) d %s
            WHERE webhook_id = $1""".formatted(EVENT_AND_LAST_ATTEMPT);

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

    Uni<Page<Delivery>> page(List<UUID> webhooks, Search search, PageRequest request) {
        return sql.list(search.statement(webhooks, request), Delivery::of)
                .map(rows -> request.of(rows, Delivery::deliveryId));
    }

    Uni<Delivery> require(UUID webhookId, String deliveryId) {
        return sql.first(ONE, Delivery::of, webhookId, Sql.idOf(deliveryId).orElseThrow(Delivery::notFound))
                .map(found -> found.orElseThrow(Delivery::notFound));
    }
}

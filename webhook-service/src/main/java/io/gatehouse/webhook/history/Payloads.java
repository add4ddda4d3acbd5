package io.gatehouse.webhook.history;

import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.Event;
import io.gatehouse.webhook.events.LoggedEvent;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;

/** Reads the event of a delivery, if the caller may see it now. */
@Singleton
class Payloads {
    private static final String VISIBLE = """
            SELECT %s FROM (SELECT event_position FROM deliveries WHERE id = $1 LIMIT 1) d
            CROSS JOIN LATERAL (SELECT * FROM events WHERE position = d.event_position LIMIT 1) e, apps a
            WHERE a.app_id = $2 AND e.received_at >= $3 AND may_read(a, e.audience, e.position, $4, $5)""".formatted(LoggedEvent.COLUMNS);

    private final Sql sql;
    private final History history;
    private final DeliverySettings settings;
    private final Clock clock;

    Payloads(Pool database, History history, DeliverySettings settings, Clock clock) {
        this.sql = Sql.on(database);
        this.history = history;
        this.settings = settings;
        this.clock = clock;
    }

    Uni<Event> of(WebhookQueue queue, EventAccess access, String deliveryId) {
        Instant oldest = clock.instant().minus(settings.retention());
        return history.require(queue.webhookId(), deliveryId)
                .chain(delivery -> sql.first(
                        VISIBLE,
                        LoggedEvent::of,
                        delivery.deliveryId(),
                        queue.appId(),
                        oldest,
                        access.capabilityArray(),
                        access.duringPause()))
                .map(found -> found.orElseThrow(Payloads::hidden).event());
    }

    private static ApiException hidden() {
        return ApiException.notFound(
                "event_not_available",
                "The event is past the retention period, came after the app was paused, or is one that the app or this key may not see.");
    }
}

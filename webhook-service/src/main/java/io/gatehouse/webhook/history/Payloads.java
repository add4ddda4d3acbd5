package io.gatehouse.webhook.history;

import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Attempt;
import io.gatehouse.webhook.events.LoggedEvent;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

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
        return history.require(queue.webhookId(), deliveryId)
                .chain(delivery -> find(queue, access, delivery))
                .map(found -> found.orElseThrow(Payloads::hidden).event());
    }

    /** A receiver may echo what it was sent, so a narrowed key reads its replies only where it may read the event. */
    Uni<List<Attempt>> attemptsOf(WebhookQueue queue, EventAccess access, Delivery delivery) {
        Uni<List<Attempt>> attempts = history.attempts(delivery.deliveryId());
        return access.capabilities() == null
                ? attempts
                : find(queue, access, delivery)
                        .chain(event -> event.isPresent()
                                ? attempts
                                : attempts.map(all ->
                                        all.stream().map(Attempt::withoutReply).toList()));
    }

    private Uni<Optional<LoggedEvent>> find(WebhookQueue queue, EventAccess access, Delivery delivery) {
        Instant oldest = clock.instant().minus(settings.retention());
        return sql.first(
                VISIBLE,
                LoggedEvent::of,
                delivery.deliveryId(),
                queue.appId(),
                oldest,
                access.capabilityArray(),
                access.duringPause());
    }

    private static ApiException hidden() {
        return ApiException.notFound(
                "event_not_available",
                "The event is past the retention period, was erased, came after the app was paused, or is one that the app or this key may not see.");
    }
}

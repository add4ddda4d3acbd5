package io.gatehouse.webhook.events;

import io.gatehouse.common.publishing.Publication;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.UUID;

/**
 * The terms on which deliveries are leased as they are queued, which spares them a claim.
 *
 * @param most how many in all
 * @param mostEach how many of one webhook
 * @param except the webhooks whose deliveries must wait their turn
 */
public record EarlyLease(Duration length, int most, int mostEach, Collection<UUID> except) {
    public static final EarlyLease NONE = new EarlyLease(Duration.ZERO, 0, 0, List.of());

    /** A delivery that was so leased. The row has its columns of the queue and of its webhook. */
    public record Taken(Row row, Publication publication) {}
}

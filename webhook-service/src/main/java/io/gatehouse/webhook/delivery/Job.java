package io.gatehouse.webhook.delivery;

import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.EarlyLease;
import io.gatehouse.webhook.events.LoggedEvent;
import io.gatehouse.webhook.events.WebhookQueue;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A leased delivery.
 *
 * @param leasedUntil also the proof that the lease is still ours
 * @param roundStart the attempts made before the last replay
 * @param ordered whether it is in one of the {@link Lanes}
 * @param permitted whether the app could still see the event when the lease was taken
 */
public record Job(
        UUID id,
        Endpoint endpoint,
        LoggedEvent logged,
        Instant createdAt,
        Instant leasedUntil,
        int attemptCount,
        int roundStart,
        boolean ordered,
        boolean permitted,
        @Nullable String traceparent) {

    static Job of(Row row) {
        return new Job(
                row.getUUID("id"),
                Endpoint.of(row),
                LoggedEvent.of(row),
                Sql.instant(row, "created_at"),
                Sql.instant(row, "leased_until"),
                row.getInteger("attempt_count"),
                row.getInteger("round_start"),
                row.getValue("lane") != null,
                row.getBoolean("permitted"),
                row.getString("traceparent"));
    }

    /** With its event as a later attempt will read it. */
    static Job of(EarlyLease.Taken taken) {
        Row row = taken.row();
        return new Job(
                row.getUUID("id"),
                Endpoint.of(row),
                new LoggedEvent(
                        row.getLong("position"), taken.publication().event().toTheMicrosecond()),
                Sql.instant(row, "created_at"),
                Sql.instant(row, "leased_until"),
                0,
                0,
                /* ordered= */ false,
                /* permitted= */ true,
                taken.publication().traceparent());
    }

    public WebhookQueue queue() {
        return endpoint.queue();
    }

    Event event() {
        return logged.event();
    }

    int attemptNumber() {
        return attemptCount + 1;
    }

    boolean isTest() {
        return Boolean.TRUE.equals(event().test());
    }

    int size() {
        return event().data().length();
    }
}

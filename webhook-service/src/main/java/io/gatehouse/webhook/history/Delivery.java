package io.gatehouse.webhook.history;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.DeadReason;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import io.gatehouse.webhook.delivery.Lanes;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.Locale;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One event on its way to one webhook. It holds nothing of the event's data. */
public record Delivery(
        @NotNull UUID deliveryId,
        @NotNull UUID webhookId,
        @NotNull String eventId,
        @NotNull String type,
        @NotNull DeliveryStatus status,
        int attemptCount,

        @Schema(description = "Of the last attempt. Absent if there was none, or it got no answer.") @Nullable
        Integer lastStatusCode,

        @Nullable Instant nextAttemptAt,
        @Nullable DeadReason deadLetterReason,
        @NotNull Instant createdAt,
        @Nullable Instant finishedAt) {

    /** From a row of the view {@code deliveries}, joined to its event and its last attempt. */
    public static Delivery of(Row row) {
        String reason = row.getString("dead_reason");
        return new Delivery(
                row.getUUID("id"),
                row.getUUID("webhook_id"),
                row.getString("event_id"),
                row.getString("type"),
                statusOf(row),
                row.getInteger("attempt_count"),
                row.getInteger("status_code"),
                row.getBoolean("leased") ? null : Lanes.unlessParked(Sql.instantOrNull(row, "due_at")),
                reason == null ? null : DeadReason.valueOf(reason.toUpperCase(Locale.ROOT)),
                Sql.instant(row, "created_at"),
                Sql.instantOrNull(row, "finished_at"));
    }

    public static ApiException notFound() {
        return ApiException.notFound("delivery_not_found", "There is no such delivery.");
    }

    public static ApiException notReplayable() {
        return ApiException.conflict(
                "not_replayable", "The event is past the retention period, or the app may no longer see it.");
    }

    private static DeliveryStatus statusOf(Row row) {
        if (row.getBoolean("pending")) {
            return row.getBoolean("tried") ? DeliveryStatus.RETRYING : DeliveryStatus.QUEUED;
        }
        return row.getString("dead_reason") == null ? DeliveryStatus.DELIVERED : DeliveryStatus.DEAD_LETTERED;
    }
}

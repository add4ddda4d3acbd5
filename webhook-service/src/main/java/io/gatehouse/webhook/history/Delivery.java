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
        @Schema(description = "Sent as `webhook-id`. It is the same on every retry and replay.") @NotNull
        UUID deliveryId,

        @Schema(description = "The webhook that it goes to.") @NotNull
        UUID webhookId,

        @Schema(description = "The `id` of the event that it carries.") @NotNull
        String eventId,

        @Schema(description = "That event's type, such as `member.joined`.") @NotNull
        String type,

        @Schema(
                description = "`queued` before an attempt and `retrying` after a failed one."
                        + " It ends as `delivered` or `dead_lettered`.")
        @NotNull
        DeliveryStatus status,

        @Schema(description = "How many attempts have been made, those of replays included.")
        int attemptCount,

        @Schema(description = "The HTTP status of the last attempt. Absent if there was none, or it got no answer.")
        @Nullable
        Integer lastStatusCode,

        @Schema(
                description = "When it is due."
                        + " Absent while it is being sent or waits behind an earlier event, and once it has ended.")
        @Nullable
        Instant nextAttemptAt,

        @Schema(description = "Why it was given up. Only if it is `dead_lettered`.") @Nullable
        DeadReason deadLetterReason,

        @Schema(description = "When it was first queued.") @NotNull
        Instant createdAt,

        @Schema(description = "When it was delivered or given up. Absent while it is pending.") @Nullable
        Instant finishedAt) {

    public static final String ID_DESCRIPTION = "The `deliveryId`, which the receiver got as `webhook-id`.";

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
                "not_replayable",
                "The event is past the retention period, was erased, or the app may no longer see it.");
    }

    private static DeliveryStatus statusOf(Row row) {
        if (row.getBoolean("pending")) {
            return row.getBoolean("tried") ? DeliveryStatus.RETRYING : DeliveryStatus.QUEUED;
        }
        return row.getString("dead_reason") == null ? DeliveryStatus.DELIVERED : DeliveryStatus.DEAD_LETTERED;
    }
}

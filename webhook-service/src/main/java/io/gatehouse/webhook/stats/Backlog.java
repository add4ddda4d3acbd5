package io.gatehouse.webhook.stats;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What one webhook has still to be sent. */
public record Backlog(
        @Schema(description = "The app that the webhook belongs to.") @NotNull
        AppId appId,

        @Schema(description = "The webhook whose queue this is.") @NotNull
        UUID webhookId,

        @Schema(description = "Where its deliveries are sent.") @NotNull
        String url,

        @Schema(description = "False if it is paused or disabled, so that its deliveries wait.")
        boolean active,

        @Schema(description = "How many of its deliveries are queued or retrying.")
        long pending,

        @Schema(description = "When the oldest of those was queued.") @NotNull
        Instant oldestQueuedAt,

        @Schema(description = "When its run of failed attempts began. Absent if it is not failing.") @Nullable
        Instant failingSince) {

    static Backlog of(Row row) {
        return new Backlog(
                new AppId(row.getString("app_id")),
                row.getUUID("id"),
                row.getString("url"),
                row.getBoolean("active"),
                row.getLong("pending"),
                Sql.instant(row, "oldest"),
                Sql.instantOrNull(row, "failing_since"));
    }
}

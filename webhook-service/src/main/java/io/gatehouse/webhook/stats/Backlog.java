package io.gatehouse.webhook.stats;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What one webhook has still to be sent.
 *
 * @param failingSince when its run of failed attempts began
 */
public record Backlog(
        @NotNull AppId appId,
        @NotNull UUID webhookId,
        @NotNull String url,
        boolean active,
        long pending,
        @NotNull Instant oldestQueuedAt,
        @Nullable Instant failingSince) {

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

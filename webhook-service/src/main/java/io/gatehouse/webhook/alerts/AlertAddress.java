package io.gatehouse.webhook.alerts;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Where an app's alerts are mailed, once whoever reads that mail has confirmed it. */
public record AlertAddress(
        @Schema(description = "Its id, by which it is removed.") @NotNull
        UUID id,

        @Schema(description = "The e-mail address.") @NotNull
        String address,

        @Schema(description = "Whether its reader has confirmed it. Until then it gets no alerts.")
        boolean confirmed,

        @Schema(description = "Why the latest mail to it could not be sent.") @Nullable
        String lastError,

        @Schema(description = "When it was added.") @NotNull Instant createdAt) {

    static AlertAddress of(Row row) {
        return new AlertAddress(
                row.getUUID("id"),
                row.getString("address"),
                row.getValue("confirmed_at") != null,
                row.getString("last_error"),
                Sql.instant(row, "created_at"));
    }

    static ApiException notFound() {
        return ApiException.notFound("alert_address_not_found", "There is no such alert address.");
    }
}

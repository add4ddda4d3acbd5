package io.gatehouse.webhook.delivery;

import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One request to a receiver, and what came of it. */
public record Attempt(
        @Schema(description = "Its place among the delivery's attempts, from 1.")
        int number,

        @Schema(description = "When the request was made.") @NotNull
        Instant attemptedAt,

        @Schema(description = "How long the attempt took, in milliseconds.")
        int durationMs,

        @Schema(description = "The status in which it left the delivery.") @NotNull
        DeliveryStatus outcome,

        @Schema(description = "The receiver's HTTP status. Absent if it gave none.") @Nullable
        Integer statusCode,

        @Schema(
                description = "The kind of failure, such as `http_status`, `timeout`, `dns` or `tls`."
                        + " Absent after a success.")
        @Nullable
        String errorKind,

        @Schema(description = "The failure, in words for people. Absent after a success.") @Nullable
        String errorMessage,

        @Schema(
                description = "The first 1,024 bytes of the receiver's body."
                        + " Hidden from a key that may not read the event.")
        @Nullable
        String reply) {

    public static Attempt of(Row row) {
        return new Attempt(
                row.getInteger("number"),
                Sql.instant(row, "attempted_at"),
                row.getInteger("duration_ms"),
                DeliveryStatus.valueOf(row.getString("outcome").toUpperCase(Locale.ROOT)),
                row.getInteger("status_code"),
                row.getString("error_kind"),
                row.getString("error_message"),
                row.getString("reply"));
    }

    public Attempt withoutReply() {
        return new Attempt(number, attemptedAt, durationMs, outcome, statusCode, errorKind, errorMessage, null);
    }
}

package io.gatehouse.webhook.delivery;

import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One request to a receiver, and what came of it.
 *
 * @param outcome the status in which it left the delivery
 * @param reply the start of the answer's body
 */
public record Attempt(
        int number,
        @NotNull Instant attemptedAt,
        int durationMs,
        @NotNull DeliveryStatus outcome,
        @Nullable Integer statusCode,
        @Nullable String errorKind,
        @Nullable String errorMessage,
        @Nullable String reply) {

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

package io.gatehouse.webhook.delivery;

import static io.gatehouse.common.stores.Sql.column;

import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Holds back a whole webhook, on every replica, for as long as its receiver has asked. A hold is a {@code next_send_at}
 * that is further off than the second by which a throttle can move it.
 */
public final class Holds {

    /** A condition on a row of {@code webhooks}. */
    static final String IS_HELD = "next_send_at > now() + interval '1 second'";

    private static final String BEGIN = """
            UPDATE webhooks w SET next_send_at = greatest(next_send_at, now() + held.millis * interval '1 millisecond')
            FROM (SELECT id, max(millis) AS millis
                  FROM unnest($1::uuid[], $2::text[], $3::bigint[]) AS asked(id, url, millis)
                  JOIN webhooks USING (id, url) GROUP BY id) held
            WHERE w.id = held.id""";

    private static final String END = """
            UPDATE webhooks SET next_send_at = now()
            WHERE id = (SELECT webhook_id FROM pending_deliveries WHERE id = $1) AND\s""" + IS_HELD;

    private Holds() {}

    public static @Nullable Instant until(Instant nextSendAt, Instant now) {
        return nextSendAt.isAfter(now.plusSeconds(1)) ? nextSendAt : null;
    }

    /** A test holds nothing back, and nor does an answer from a URL that the webhook no longer has. */
    static Uni<?> begin(SqlClient transaction, List<Result> results) {
        List<Result> asking = results.stream()
                .filter(result -> !result.hold().isZero() && !result.job().isTest())
                .toList();
        return asking.isEmpty()
                ? Uni.createFrom().voidItem()
                : Sql.on(transaction)
                        .change(
                                BEGIN,
                                column(
                                        asking,
                                        UUID[]::new,
                                        result -> result.job().queue().webhookId()),
                                column(
                                        asking,
                                        String[]::new,
                                        result -> result.job().endpoint().url()),
                                column(
                                        asking,
                                        Long[]::new,
                                        result -> result.hold().toMillis()));
    }

    static Uni<?> endFor(Sql sql, UUID delivery) {
        return sql.change(END, delivery);
    }
}

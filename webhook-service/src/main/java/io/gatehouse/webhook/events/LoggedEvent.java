package io.gatehouse.webhook.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import org.jspecify.annotations.Nullable;

/** An event, and its place in the log. */
public record LoggedEvent(long position, Event event) {

    /** What {@link #of} reads, from {@code events e}. */
    public static final String COLUMNS =
            "e.position, e.event_id, e.source, e.type, e.occurred_at, e.community_did, e.subject, e.extensions, e.data";

    /** Where a list of events is cut, so that large ones cannot fill the memory. */
    public static final int LIST_BYTES = 4 << 20;

    public static LoggedEvent of(Row row) {
        return new LoggedEvent(
                row.getLong("position"),
                new Event(
                        row.getString("event_id"),
                        row.getString("source"),
                        row.getString("type"),
                        Sql.instant(row, "occurred_at"),
                        row.getString("community_did"),
                        row.getString("subject"),
                        row.getString("extensions"),
                        row.getBuffer("data").toString(UTF_8)));
    }

    public String cursor() {
        return Long.toString(position);
    }

    /** No cursor means the start of the log. */
    public static long positionOf(@Nullable String cursor) {
        if (cursor == null || cursor.isBlank()) {
            return 0;
        }
        if (!cursor.strip().matches("\\d{1,18}")) {
            throw ApiException.invalid("cursor", "must be one that the event log returned");
        }
        return Long.parseLong(cursor.strip());
    }
}

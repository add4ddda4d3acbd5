package io.gatehouse.webhook.history;

import static java.util.stream.Collectors.joining;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.webhook.delivery.DeliveryIds;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A search of deliveries, and the statement that answers it. Statements are planned once, without their values, so each
 * combination of filters gets a statement of its own, written for the indexes that suit it.
 */
record Search(
        @Nullable DeliveryStatus status,
        @Nullable String eventId,
        @Nullable String eventType,
        @Nullable Integer statusCode,
        Instant since,
        Instant until) {

    private static final String PAGE = """
            SELECT d.*, e.*, latest.* FROM (
                SELECT found.id FROM unnest(#{webhooks}::uuid[]) AS queue(id) CROSS JOIN LATERAL (%s) found
                ORDER BY id DESC LIMIT #{limit}) page
            CROSS JOIN LATERAL (SELECT * FROM deliveries WHERE id = page.id LIMIT 1) d
            %s
            ORDER BY id DESC""";

    private static final String PART =
            "(SELECT d.id FROM %s WHERE %s ORDER BY d.webhook_id DESC, d.id DESC LIMIT #{limit})";

    private static final String END = "least(#{before}::uuid, #{until}::uuid)";

    /** Unlike a range of ids, this cannot be planned on the primary key, which holds every webhook's deliveries. */
    private static final String IN_PERIOD =
            "(d.webhook_id, d.id) >= (queue.id, #{since}) AND (d.webhook_id, d.id) < (queue.id, %s)".formatted(END);

    /**
     * With {@code = ANY}, only an index that starts with the webhook gives the order. The row keeps the planner from
     * taking the two bounds for a narrow range, which it would read from the primary key.
     */
    private static final String IN_INDEXED_PERIOD =
            "d.webhook_id = ANY (ARRAY[queue.id]) AND (d.id, 0) >= (#{since}::uuid, 0) AND d.id < " + END;

    private static final String OF_EVENT = """
            events e CROSS JOIN LATERAL (
                SELECT * FROM %s WHERE event_position = e.position AND uuid_send(webhook_id) = uuid_send(queue.id)
                OFFSET 0) d""";

    NamedSql statement(List<UUID> webhooks, PageRequest page) {
        String parts = Stream.concat(pendingParts(), finishedParts()).collect(joining(" UNION ALL "));
        NamedSql statement = NamedSql.of(PAGE.formatted(parts, History.EVENT_AND_LAST_ATTEMPT))
                .with("webhooks", webhooks.toArray(UUID[]::new))
                .with("since", DeliveryIds.firstAt(since))
                .with("until", DeliveryIds.firstAt(until))
                .with("before", page.before())
                .with("limit", page.rowsToRead());
        statement = eventId == null ? statement : statement.with("event_id", eventId);
        statement = eventType == null ? statement : statement.with("event_type", eventType);
        return statusCode == null ? statement : statement.with("status_code", statusCode);
    }

    /** The queue has no index by type or status code: each would be written again at every lease and retry. */
    private Stream<String> pendingParts() {
        if (status == DeliveryStatus.DELIVERED || status == DeliveryStatus.DEAD_LETTERED) {
            return Stream.empty();
        }
        String inStatus = status == null
                ? "true"
                : "d.attempt_count %s d.round_start".formatted(status == DeliveryStatus.RETRYING ? ">" : "<=");
        return Stream.of(
                eventId == null
                        ? part("pending_deliveries d", IN_PERIOD, inStatus, lookedUp())
                        : ofEvent("pending_deliveries", inStatus));
    }

    private Stream<String> finishedParts() {
        if (status == DeliveryStatus.QUEUED || status == DeliveryStatus.RETRYING) {
            return Stream.empty();
        }
        String inStatus = status == null
                ? "true"
                : "d.dead_reason IS " + (status == DeliveryStatus.DELIVERED ? "NULL" : "NOT NULL");
        if (eventId != null) {
            return Stream.of(ofEvent("finished_deliveries", inStatus));
        }
        String table = "finished_deliveries d";
        return eventType == null && statusCode == null
                ? Stream.of(part(table, IN_INDEXED_PERIOD, inStatus))
                : Stream.of(
                        part(table, IN_INDEXED_PERIOD, inStatus, matching("d.event_type", "d.status_code")),
                        part(table, IN_INDEXED_PERIOD, inStatus, "d.event_type IS NULL", lookedUp()));
    }

    private String ofEvent(String table, String inStatus) {
        return part(OF_EVENT.formatted(table), "e.event_id = #{event_id}", IN_PERIOD, inStatus, lookedUp());
    }

    /** For rows without {@link Labels}. */
    private String lookedUp() {
        return matching(
                "(SELECT type FROM events WHERE position = d.event_position)",
                "d.attempt_count > 0 AND "
                        + "(SELECT status_code FROM attempts WHERE delivery_id = d.id AND number = d.attempt_count)");
    }

    private String matching(String type, String code) {
        return (eventType == null ? "true" : type + " = #{event_type}")
                + (statusCode == null ? "" : " AND " + code + " = #{status_code}");
    }

    private static String part(String from, String... conditions) {
        return PART.formatted(from, String.join(" AND ", conditions));
    }
}

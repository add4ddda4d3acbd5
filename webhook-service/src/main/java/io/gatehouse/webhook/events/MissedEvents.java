package io.gatehouse.webhook.events;

import static io.gatehouse.common.stores.Sql.column;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Objects;

/** The events in an app's log that a webhook asks for now and has no delivery of: it was made or changed after them. */
@Singleton
public class MissedEvents {

    private static final int STEP = 1_000;
    private static final int MOST_COUNTED = 20_000;

    /** The minutes allow for writers that took their positions out of order. */
    private static final String STRETCH = """
            SELECT position_at($1::timestamptz - interval '1 minute'),
                position_at($2::timestamptz + interval '1 minute')""";

    /** An event that a wide fan-out has yet to bring to this app is left to that. */
    private static final String CANDIDATES = """
            page AS MATERIALIZED (
                SELECT position FROM apps a CROSS JOIN LATERAL (
                    (SELECT position FROM inbox WHERE app_id = a.app_id AND position > #{after} AND position <= #{last}
                     ORDER BY position LIMIT #{limit})
                    UNION
                    (SELECT position FROM events
                     WHERE (audience).everyone AND position > greatest(#{after}, a.log_start) AND position <= #{last}
                     ORDER BY position LIMIT #{limit})) found
                WHERE a.app_id = #{app} ORDER BY position LIMIT #{limit}),
            named AS MATERIALIZED (SELECT #{types}::text[] AS types, #{names}::text[] AS names),
            candidates AS NOT MATERIALIZED (
                SELECT e.position, e.audience, e.subject, NULL::record_place AS place, w.*
                FROM named, page CROSS JOIN LATERAL (
                    SELECT position, audience, subject, protocol_name, community_did,
                        string_to_array(named.names[array_position(named.types, type)], ',') AS names
                    FROM events WHERE position = page.position AND received_at BETWEEN #{since} AND #{until} LIMIT 1) e
                CROSS JOIN LATERAL (
                    SELECT * FROM webhooks
                    WHERE id = #{webhook} AND (community_did IS NULL OR community_did = e.community_did) AND %s
                        AND NOT EXISTS (
                            SELECT FROM deliveries
                            WHERE event_position = e.position AND uuid_send(webhook_id) = uuid_send(#{webhook}) OFFSET 0)
                        AND NOT EXISTS (
                            SELECT FROM fan_outs
                            WHERE event_position = e.position AND after_app < #{app}
                                AND community = coalesce(webhooks.community_did, '') OFFSET 0)
                    LIMIT 1) w)""".formatted(FanOut.SUBSCRIBED);

    private static final NamedSql QUEUE =
            NamedSql.of("WITH %s, %s SELECT max(position) FROM page".formatted(CANDIDATES, FanOut.QUEUE));

    private static final NamedSql COUNT = NamedSql.of("""
            WITH %s
            SELECT count(*), (SELECT count(*) FROM page) = #{limit} FROM candidates c
            WHERE (SELECT may_see(a, c.audience, c.position, c.key_capabilities) FROM apps a WHERE app_id = #{app})""".formatted(CANDIDATES));

    private final Object types;
    private final Object names;

    /** The events that arrived in a period, all of which lie after one position and up to another. */
    public record Stretch(Instant since, Instant until, long after, long last) {}

    /** It is truncated if the stretch was too long to look at to its end. */
    public record Count(long events, boolean truncated) {}

    MissedEvents(Catalog catalog) {
        List<Catalog.EventType> known = catalog.eventTypes();
        this.types = column(known, String[]::new, Catalog.EventType::name);
        this.names = column(known, String[]::new, type -> String.join(",", EventNames.matching(type.name())));
    }

    public Uni<Stretch> stretch(Sql sql, Instant since, Instant until) {
        return sql.one(STRETCH, row -> new Stretch(since, until, row.getLong(0), row.getLong(1)), since, until);
    }

    public Uni<Count> count(Sql sql, WebhookQueue queue, Stretch stretch) {
        return sql.one(bound(COUNT, queue, stretch, MOST_COUNTED), row -> new Count(row.getLong(0), row.getBoolean(1)));
    }

    /** Queues the first of them, and gives the position to go on after. Two calls for one webhook must not overlap. */
    public Uni<Long> queueSome(Sql sql, WebhookQueue queue, Stretch stretch) {
        return sql.one(
                bound(QUEUE, queue, stretch, STEP), row -> Objects.requireNonNullElse(row.getLong(0), stretch.last()));
    }

    private NamedSql bound(NamedSql statement, WebhookQueue queue, Stretch stretch, long limit) {
        return statement
                .with("app", queue.appId())
                .with("webhook", queue.webhookId())
                .with("since", stretch.since())
                .with("until", stretch.until())
                .with("after", stretch.after())
                .with("last", stretch.last())
                .with("types", types)
                .with("names", names)
                .with("limit", limit);
    }
}

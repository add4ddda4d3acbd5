package io.gatehouse.webhook.events;

import static io.gatehouse.common.stores.Sql.column;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes events, and a delivery for each webhook that wants one. An event that is already here adds nothing. */
@Singleton
public class FanOut {

    /**
     * One statement, so that the webhooks and grants are as fresh as the last commit and never pass through us. An app's
     * first key can be told of before the app is, so that event is filed unchecked. Reading it checks.
     */
    private static final String STORE = """
            WITH announced AS MATERIALIZED (SELECT announce_writer()),
            given AS MATERIALIZED (
                SELECT g.*, (everyone, string_to_array(apps, ','), string_to_array(users, ',')::uuid[],
                    string_to_array(capabilities, ','), string_to_array(excluded, ','),
                    string_to_array(only_apps, ','))::audience AS audience
                FROM announced, unnest($1::uuid[], $2::text[], $3::text[], $4::text[], $5::text[], $6::timestamptz[],
                    $7::text[], $8::bytea[], $9::boolean[], $10::text[], $11::text[], $12::text[], $13::text[],
                    $15::text[], $16::text[])
                    AS g(fingerprint, event_id, source, type, protocol_name, occurred_at,
                        community_did, data, everyone, apps, users, capabilities, excluded, traceparent, only_apps)),
            stored AS (
                INSERT INTO events (fingerprint, event_id, source, type, protocol_name, occurred_at, community_did,
                    data, audience, traceparent, readers)
                SELECT fingerprint, event_id, source, type, protocol_name, occurred_at, community_did, data, audience,
                    traceparent,
                    CASE WHEN type = 'token.issued' THEN (audience).apps ELSE ARRAY(
                        SELECT a.app_id FROM apps a
                        WHERE a.app_id = ANY ((audience).apps || ARRAY(
                                SELECT app_id FROM grants WHERE active AND user_id = ANY ((audience).users)))
                            AND may_see(a, audience)) END
                FROM given
                ON CONFLICT (fingerprint) DO NOTHING
                RETURNING position, protocol_name, audience, readers, ARRAY['', community_did] AS communities,
                    string_to_array(($14::text[])[array_position($4, type)], ',') AS names),
            filed AS (INSERT INTO inbox (app_id, position) SELECT unnest(readers), position FROM stored),
            wanted AS MATERIALIZED (
                SELECT w.id AS webhook_id, w.app_id, w.active, e.position, a.key_epoch
                FROM stored e
                CROSS JOIN LATERAL (
                    SELECT id, app_id, active FROM (
                        SELECT * FROM webhooks
                        WHERE (e.audience).everyone AND coalesce(community_did, '') = ANY (e.communities)
                        UNION ALL
                        SELECT * FROM webhooks
                        WHERE NOT (e.audience).everyone AND coalesce(community_did, '') = ANY (e.communities)
                            AND app_id = ANY (e.readers)) reachable
                    WHERE CASE format WHEN 'NATIVE' THEN events && e.names ELSE e.protocol_name = ANY (events) END
                    OFFSET 0) w
                CROSS JOIN LATERAL (
                    SELECT key_epoch FROM apps a WHERE app_id = w.app_id AND may_see(a, e.audience) LIMIT 1) a),
            queued AS (
                INSERT INTO pending_deliveries (webhook_id, event_position, key_epoch)
                SELECT webhook_id, position, key_epoch FROM wanted)
            SELECT DISTINCT webhook_id, app_id FROM wanted WHERE active""";

    private static final String STORE_UNLISTED = """
            INSERT INTO events (fingerprint, event_id, source, type, occurred_at, data, audience, readers)
            VALUES ($1, $2, $3, $4, $5, $6, (false, ARRAY[$7::text], '{}', '{}', '{}', NULL)::audience, '{}')
            RETURNING position""";

    private final Map<String, String> coveringCapabilities = new HashMap<>();

    FanOut(Catalog catalog) {
        for (Catalog.EventType type : catalog.eventTypes()) {
            String needed = type.capability();
            if (needed != null) {
                coveringCapabilities.put(type.name(), needed + "," + needed.replaceFirst("\\.read$", ".write"));
            }
        }
    }

    /** Gives the queues that have new work. */
    public Uni<List<WebhookQueue>> store(SqlClient database, List<Publication> batch) {
        if (batch.isEmpty()) {
            return Uni.createFrom().item(List.of());
        }
        List<Event> events = batch.stream().map(Publication::event).toList();
        return Sql.on(database)
                .list(
                        STORE,
                        WebhookQueue::of,
                        column(events, UUID[]::new, Event::fingerprint),
                        column(events, String[]::new, Event::id),
                        column(events, String[]::new, Event::source),
                        column(events, String[]::new, Event::type),
                        column(events, String[]::new, event -> EventNames.inProtocol(event.type())),
                        column(events, OffsetDateTime[]::new, Event::timestamp),
                        column(events, String[]::new, Event::communityDid),
                        column(events, Buffer[]::new, FanOut::bytesOf),
                        column(batch, Boolean[]::new, one -> one.to().everyone()),
                        column(batch, String[]::new, one -> joined(one.to().apps())),
                        column(batch, String[]::new, one -> joined(one.to().users())),
                        column(events, String[]::new, event -> coveringCapabilities.getOrDefault(event.type(), "")),
                        column(batch, String[]::new, one -> joined(one.to().excluded())),
                        column(events, String[]::new, event -> joined(EventNames.matching(event.type()))),
                        column(batch, String[]::new, Publication::traceparent),
                        column(batch, String[]::new, one -> joined(one.to().onlyApps())));
    }

    /** Keeps an event for one delivery to refer to: it is in no app's log, and goes to no webhook by itself. */
    public Uni<LoggedEvent> storeUnlisted(SqlClient database, Event event, AppId app) {
        return Sql.on(database)
                .one(
                        STORE_UNLISTED,
                        row -> new LoggedEvent(row.getLong("position"), event),
                        event.fingerprint(),
                        event.id(),
                        event.source(),
                        event.type(),
                        event.timestamp(),
                        bytesOf(event),
                        app);
    }

    private static Buffer bytesOf(Event event) {
        return Buffer.buffer(event.data().getBytes(UTF_8));
    }

    /** PostgreSQL has no arrays of arrays of unequal length, and none of these values holds a comma. */
    private static @Nullable String joined(@Nullable List<?> values) {
        return values == null ? null : values.stream().map(Object::toString).collect(Collectors.joining(","));
    }
}

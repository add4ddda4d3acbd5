package io.gatehouse.webhook.events;

import static io.gatehouse.common.stores.Sql.column;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.NamedSql;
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
    private static final NamedSql STORE = NamedSql.of("""
            WITH announced AS MATERIALIZED (SELECT announce_writer()),
            given AS MATERIALIZED (
                SELECT g.*, (everyone, string_to_array(apps, ','), string_to_array(users, ',')::uuid[],
                    string_to_array(capabilities, ','), string_to_array(excluded, ','),
                    string_to_array(only_apps, ','))::audience AS audience
                FROM announced, unnest(#{fingerprint}::uuid[], #{event_id}::text[], #{source}::text[], #{type}::text[],
                    #{protocol_name}::text[], #{occurred_at}::timestamptz[], #{community_did}::text[], #{data}::bytea[],
                    #{everyone}::boolean[], #{apps}::text[], #{users}::text[], #{capabilities}::text[],
                    #{excluded}::text[], #{traceparent}::text[], #{only_apps}::text[])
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
                    string_to_array((#{names}::text[])[array_position(#{type}, type)], ',') AS names),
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
            SELECT DISTINCT webhook_id, app_id FROM wanted WHERE active""");

    private static final NamedSql STORE_UNLISTED = NamedSql.of("""
            INSERT INTO events (fingerprint, event_id, source, type, occurred_at, data, audience, readers)
            VALUES (#{fingerprint}, #{event_id}, #{source}, #{type}, #{occurred_at}, #{data},
                (false, ARRAY[#{app}::text], '{}', '{}', '{}', NULL)::audience, '{}')
            RETURNING position""");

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
        List<Addressees> audiences = batch.stream().map(Publication::to).toList();
        NamedSql statement = STORE.with("fingerprint", column(events, UUID[]::new, Event::fingerprint))
                .with("event_id", column(events, String[]::new, Event::id))
                .with("source", column(events, String[]::new, Event::source))
                .with("type", column(events, String[]::new, Event::type))
                .with("protocol_name", column(events, String[]::new, event -> EventNames.inProtocol(event.type())))
                .with("names", column(events, String[]::new, event -> joined(EventNames.matching(event.type()))))
                .with("occurred_at", column(events, OffsetDateTime[]::new, Event::timestamp))
                .with("community_did", column(events, String[]::new, Event::communityDid))
                .with("data", column(events, Buffer[]::new, FanOut::bytesOf))
                .with("traceparent", column(batch, String[]::new, Publication::traceparent))
                .with("capabilities", column(events, String[]::new, this::capabilitiesFor))
                .with("everyone", column(audiences, Boolean[]::new, Addressees::everyone))
                .with("apps", column(audiences, String[]::new, to -> joined(to.apps())))
                .with("users", column(audiences, String[]::new, to -> joined(to.users())))
                .with("excluded", column(audiences, String[]::new, to -> joined(to.excluded())))
                .with("only_apps", column(audiences, String[]::new, to -> joined(to.onlyApps())));
        return Sql.on(database).list(statement, WebhookQueue::of);
    }

    /** Keeps an event for one delivery to refer to: it is in no app's log, and goes to no webhook by itself. */
    public Uni<LoggedEvent> storeUnlisted(SqlClient database, Event event, AppId app) {
        NamedSql statement = STORE_UNLISTED
                .with("fingerprint", event.fingerprint())
                .with("event_id", event.id())
                .with("source", event.source())
                .with("type", event.type())
                .with("occurred_at", event.timestamp())
                .with("data", bytesOf(event))
                .with("app", app);
        return Sql.on(database).one(statement, row -> new LoggedEvent(row.getLong("position"), event));
    }

    private String capabilitiesFor(Event event) {
        return coveringCapabilities.getOrDefault(event.type(), "");
    }

    private static Buffer bytesOf(Event event) {
        return Buffer.buffer(event.data().getBytes(UTF_8));
    }

    /** PostgreSQL has no arrays of arrays of unequal length, and none of these values holds a comma. */
    private static @Nullable String joined(@Nullable List<?> values) {
        return values == null ? null : values.stream().map(Object::toString).collect(Collectors.joining(","));
    }
}

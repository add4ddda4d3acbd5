package io.gatehouse.webhook.events;

import static io.gatehouse.common.stores.Sql.column;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.publishing.Addressees;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.publishing.Publication;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes events, and a delivery for each webhook that wants one. An event that is already here, or erased, adds nothing. */
@Singleton
public class FanOut {

    /** Whether a webhook's columns ask for the event {@code e}. */
    static final String SUBSCRIBED = """
        CASE format WHEN 'NATIVE' THEN events && e.names ELSE e.protocol_name = ANY (events) END
            AND (subjects IS NULL OR is_among(e.subject, subjects))""";

    /** What a sender needs of {@code webhooks w}. */
    public static final String ENDPOINT = """
            w.id AS webhook_id, w.app_id, w.url, w.format, w.secret, w.max_attempts, w.backoff_ms, w.max_backoff_ms,
            CASE WHEN w.previous_secret_until > now() THEN w.previous_secret END AS previous_secret, w.headers""";

    /** Leaves in {@code wanted} each of the {@code candidates} whose app may see its event. */
    private static final String WANTED = """
            wanted AS MATERIALIZED (
                SELECT c.id AS webhook_id, c.app_id, c.active, c.position, a.key_epoch, a.status,
                    CASE WHEN c.ordered THEN lane_of(c.subject) END AS lane%s
                FROM candidates c CROSS JOIN LATERAL (
                    SELECT key_epoch, status FROM apps a
                    WHERE app_id = c.app_id AND may_see(a, c.audience, c.position, c.key_capabilities)
                        AND (NOT (c.audience).everyone OR had_access(a.app_id, c.audience, c.place))
                    LIMIT 1) a)""";

    /** Queues a delivery for each of those. */
    static final String QUEUE = WANTED.formatted("") + """
            ,
            queued AS (
                INSERT INTO pending_deliveries (webhook_id, event_position, key_epoch, lane)
                SELECT webhook_id, position, key_epoch, lane FROM wanted)""";

    /** The same, and leases those that a claim would take at once and that need no turn in a lane or a throttle. */
    private static final String QUEUE_AND_LEASE = WANTED.formatted(", c.n, c.unhindered") + """
            ,
            placed AS MATERIALIZED (
                SELECT *, time_ordered_id((date_part('epoch', clock_timestamp()) * 1e6)::bigint) AS id,
                    free AND count(*) FILTER (WHERE free) OVER (ROWS UNBOUNDED PRECEDING) <= #{most_leased} AS leased
                FROM (
                    SELECT *, active AND unhindered AND status <> 'paused' AND webhook_id <> ALL (#{busy})
                        AND row_number() OVER (PARTITION BY webhook_id ORDER BY position) <= #{most_leased_each} AS free
                    FROM wanted ORDER BY position) ranked),
            queued AS (
                INSERT INTO pending_deliveries (id, webhook_id, event_position, key_epoch, lane, leased, due_at)
                SELECT id, webhook_id, position, key_epoch, lane, leased,
                    now() + CASE WHEN leased THEN #{lease_ms}::bigint ELSE 0 END * interval '1 millisecond'
                FROM placed)""";

    /** A public event with more webhooks than this to look at is left to {@link WideFanOuts}. */
    static final int MOST_SCANNED = 1_000;

    /** So is one with more than its share of this many deliveries, in a batch of several. */
    private static final int MOST_QUEUED = 20_000;

    /**
     * One statement, so that the webhooks and grants are as fresh as the last commit and never pass through us. An app's
     * first key can be told of before the app is, so that event is filed unchecked. Reading it checks.
     */
    private static final NamedSql STORE = NamedSql.of("""
            WITH announced AS MATERIALIZED (SELECT announce_writer()),
            given AS MATERIALIZED (
                SELECT g.*, (everyone, string_to_array(apps, ','), string_to_array(users, ',')::uuid[],
                    string_to_array(capabilities, ','), string_to_array(excluded, ','), string_to_array(only_apps, ','))::audience
                    AS audience,
                    (#{topic_id}::text, partition_number, record_offset)::record_place AS place,
                    string_to_array(keys, ',') AS erasure_keys
                FROM announced, unnest(#{fingerprint}::uuid[], #{event_id}::text[], #{source}::text[], #{type}::text[],
                    #{protocol_name}::text[], #{occurred_at}::timestamptz[], #{community_did}::text[], #{data}::bytea[],
                    #{everyone}::boolean[], #{apps}::text[], #{users}::text[], #{capabilities}::text[],
                    #{excluded}::text[], #{traceparent}::text[], #{only_apps}::text[],
                    #{partition}::integer[], #{offset}::bigint[], #{subject}::text[], #{extensions}::text[],
                    #{keys}::text[])
                    AS g(fingerprint, event_id, source, type, protocol_name, occurred_at,
                        community_did, data, everyone, apps, users, capabilities, excluded, traceparent, only_apps,
                        partition_number, record_offset, subject, extensions, keys)),
            stored AS (
                INSERT INTO events (fingerprint, event_id, source, type, protocol_name, occurred_at, community_did,
                    data, audience, traceparent, subject, extensions, erasure_keys, readers)
                SELECT fingerprint, event_id, source, type, protocol_name, occurred_at, community_did, data, audience,
                    traceparent, subject, extensions, erasure_keys,
                    CASE WHEN type = 'token.issued' THEN (audience).apps ELSE ARRAY(
                        SELECT a.app_id FROM apps a
                        WHERE a.app_id = ANY ((audience).apps || ARRAY(
                                SELECT app_id FROM grants WHERE active AND user_id = ANY ((audience).users)))
                            AND may_see(a, audience) AND had_access(a.app_id, audience, place))
                    END
                FROM given
                WHERE CASE WHEN subject IS NULL AND keys = '' THEN true ELSE NOT is_erased(
                    source, erasure_keys || subject_key(subject), erasable_from(occurred_at, now()), data) END
                ON CONFLICT (fingerprint) DO NOTHING
                RETURNING position, protocol_name, audience, readers, community_did, subject, source, erasure_keys,
                    array_position(#{fingerprint}, fingerprint) AS n),
            filed AS (INSERT INTO inbox (app_id, position) SELECT unnest(readers), position FROM stored),
            keyed AS (
                INSERT INTO event_keys (tag, position)
                SELECT DISTINCT erasure_tag(source, key), position FROM stored, unnest(erasure_keys) AS key),
            scopes AS MATERIALIZED (
                SELECT *, (audience).everyone AND (
                    SELECT count(*) > #{most_scanned} OR count(*) FILTER (WHERE %1$s) > #{most_queued} FROM (
                        SELECT * FROM webhooks WHERE coalesce(community_did, '') = e.community
                        LIMIT #{most_scanned}::bigint + 1) w) AS wide
                FROM (
                    SELECT position, n, protocol_name, audience, readers, community, subject,
                        string_to_array((#{names}::text[])[n], ',') AS names,
                        (#{topic_id}, (#{partition})[n], (#{offset})[n])::record_place AS place
                    FROM stored, unnest(ARRAY['', community_did]) community
                    WHERE community IS NOT NULL OFFSET 0) e),
            deferred AS (
                INSERT INTO fan_outs (event_position, community, names, place)
                SELECT position, community, names, place FROM scopes WHERE wide),
            candidates AS NOT MATERIALIZED (
                SELECT e.position, e.n, e.audience, e.place, e.subject, w.* FROM scopes e CROSS JOIN LATERAL (
                    SELECT id, app_id, active, key_capabilities, ordered,
                        ordered IS NOT TRUE AND max_per_second IS NULL AND next_send_at <= now() AS unhindered
                    FROM (
                        SELECT * FROM webhooks
                        WHERE (e.audience).everyone AND coalesce(community_did, '') = e.community
                        UNION ALL
                        SELECT * FROM webhooks
                        WHERE NOT (e.audience).everyone AND coalesce(community_did, '') = e.community
                            AND app_id = ANY (e.readers)) reachable
                    WHERE %1$s OFFSET 0) w
                WHERE NOT e.wide),
            %2$s
            SELECT p.id, p.n, p.position, now() AS created_at, %3$s, EXISTS (SELECT FROM scopes WHERE wide) AS deferred,
                now() + #{lease_ms}::bigint * interval '1 millisecond' AS leased_until
            FROM announced
            LEFT JOIN (
                SELECT webhook_id, id, n, position FROM placed WHERE leased
                UNION ALL SELECT DISTINCT webhook_id, NULL::uuid, 0, 0 FROM placed WHERE active AND NOT leased) p ON true
            LEFT JOIN LATERAL (SELECT * FROM webhooks WHERE id = p.webhook_id LIMIT 1) w ON true""".formatted(SUBSCRIBED, QUEUE_AND_LEASE, ENDPOINT));

    private static final NamedSql STORE_UNLISTED = NamedSql.of("""
            INSERT INTO events (fingerprint, event_id, source, type, occurred_at, data, audience, readers)
            VALUES (#{fingerprint}, #{event_id}, #{source}, #{type}, #{occurred_at}, #{data},
                (false, ARRAY[#{app}::text], '{}', '{}', '{}', NULL)::audience, '{}')
            RETURNING position""");

    private final Map<String, String> coveringCapabilities = new HashMap<>();

    /** The queues that have new work to claim, what is leased already, and whether an event was left to {@link WideFanOuts}. */
    public record Stored(List<WebhookQueue> queues, List<EarlyLease.Taken> leased, boolean deferred) {}

    FanOut(Catalog catalog) {
        for (Catalog.EventType type : catalog.eventTypes()) {
            String needed = type.capability();
            if (needed != null) {
                coveringCapabilities.put(type.name(), String.join(",", Rights.namesGiving(needed)));
            }
        }
    }

    /** For events that did not come by the events topic. */
    public Uni<Stored> store(SqlClient database, List<Publication> batch) {
        return store(database, batch, null, EarlyLease.NONE);
    }

    /** The id is that of the topic in which the events have their places. */
    public Uni<Stored> store(SqlClient database, List<Publication> batch, @Nullable String topicId, EarlyLease lease) {
        if (batch.isEmpty()) {
            return Uni.createFrom().item(new Stored(List.of(), List.of(), false));
        }
        List<Event> events =
                batch.stream().map(one -> one.event().toTheMicrosecond()).toList();
        List<Addressees> audiences = batch.stream().map(Publication::to).toList();
        List<UUID> fingerprints = events.stream().map(Event::fingerprint).toList();
        // A lease names its event by the fingerprint, which would not say which of two copies was stored.
        int mostLeased = Set.copyOf(fingerprints).size() == batch.size() ? lease.most() : 0;
        NamedSql statement = STORE.with("fingerprint", fingerprints.toArray(UUID[]::new))
                .with("event_id", column(events, String[]::new, Event::id))
                .with("source", column(events, String[]::new, Event::source))
                .with("type", column(events, String[]::new, Event::type))
                .with("protocol_name", column(events, String[]::new, event -> EventNames.inProtocol(event.type())))
                .with("names", column(events, String[]::new, event -> joined(EventNames.matching(event.type()))))
                .with("occurred_at", column(events, OffsetDateTime[]::new, Event::timestamp))
                .with("community_did", column(events, String[]::new, Event::communityDid))
                .with("subject", column(events, String[]::new, Event::subject))
                .with("extensions", column(events, String[]::new, Event::extensions))
                .with("data", column(events, Buffer[]::new, FanOut::bytesOf))
                .with("traceparent", column(batch, String[]::new, Publication::traceparent))
                .with("keys", column(batch, String[]::new, publication -> joined(publication.erasureKeys())))
                .with("capabilities", column(events, String[]::new, this::capabilitiesFor))
                .with("everyone", column(audiences, Boolean[]::new, Addressees::everyone))
                .with("apps", column(audiences, String[]::new, to -> joined(to.apps())))
                .with("users", column(audiences, String[]::new, to -> joined(to.users())))
                .with("excluded", column(audiences, String[]::new, to -> joined(to.excluded())))
                .with("only_apps", column(audiences, String[]::new, to -> joined(to.onlyApps())))
                .with("partition", column(batch, Integer[]::new, ofPlace(Publication.Place::partition)))
                .with("offset", column(batch, Long[]::new, ofPlace(Publication.Place::offset)))
                .with("topic_id", topicId)
                .with("lease_ms", lease.length().toMillis())
                .with("most_leased", mostLeased)
                .with("most_leased_each", lease.mostEach())
                .with("busy", lease.except().toArray(UUID[]::new))
                .with("most_scanned", MOST_SCANNED)
                .with(
                        "most_queued",
                        MOST_QUEUED
                                / Math.max(
                                        1,
                                        audiences.stream()
                                                .filter(Addressees::everyone)
                                                .count()));
        return Sql.on(database).list(statement, row -> row).map(rows -> storedOf(rows, batch));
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

    /** There is always a row, which has no webhook if nothing was queued. */
    private static Stored storedOf(List<Row> rows, List<Publication> batch) {
        List<WebhookQueue> queues = new ArrayList<>();
        List<EarlyLease.Taken> leased = new ArrayList<>();
        for (Row row : rows) {
            if (row.getValue("id") != null) {
                leased.add(new EarlyLease.Taken(row, batch.get(row.getInteger("n") - 1)));
            } else if (row.getValue("webhook_id") != null) {
                queues.add(WebhookQueue.of(row));
            }
        }
        return new Stored(queues, leased, rows.get(0).getBoolean("deferred"));
    }

    private static Function<Publication, @Nullable Object> ofPlace(Function<Publication.Place, Object> field) {
        return publication -> publication.place() == null ? null : field.apply(publication.place());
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

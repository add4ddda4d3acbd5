package io.gatehouse.system.bench;

import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Database;
import io.vertx.core.http.HttpMethod;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Puts webhook-service's tables into the states that are compared. Only for a stack that is thrown away. */
final class DeliveryTables {
    private static final String APPS = """
            INSERT INTO webhook.apps (app_id, version, key_epoch, status, capabilities, created_at, log_start)
            SELECT 'receiver-' || n, 1, 0, 'active', '{}', now(), 0 FROM generate_series(0, ? - 1) n
            ON CONFLICT DO NOTHING""";

    private static final String UNSUBSCRIBED = """
            SELECT split_part(app_id, '-', 2) AS n FROM webhook.apps
            WHERE app_id LIKE 'receiver-%' AND app_id NOT IN (SELECT app_id FROM webhook.webhooks)""";

    /** Each is an event of the last two weeks, with its place in an app's log, a delivery and an attempt. */
    private static final String HISTORY = """
            WITH old AS MATERIALIZED (
                SELECT nextval('webhook.event_positions') AS position, at, n <= ? AS waiting, w.id AS hook, w.app_id,
                    webhook.time_ordered_id((date_part('epoch', at) * 1e6)::bigint) AS id
                FROM generate_series(?, 1, -1) n
                CROSS JOIN LATERAL (SELECT now() - n * interval '1 second' AS at) moment
                JOIN webhook.webhooks w ON w.app_id = 'receiver-' || n % 100),
            events AS (
                INSERT INTO webhook.events
                    (position, received_at, occurred_at, fingerprint, event_id, source, type, audience, readers, data)
                SELECT position, at, at, gen_random_uuid(), position, '/old', 'member.joined',
                    ('(f,{' || app_id || '},{},{},{}' || (
                        -- A null for each field that the type has gained since the first release.
                        SELECT repeat(',', count(*)::integer - 5) FROM pg_attribute
                        WHERE attrelid = 'webhook.audience'::regclass) || ')')::webhook.audience,
                    ARRAY[app_id], '{}' FROM old),
            inbox AS (INSERT INTO webhook.inbox SELECT app_id, position FROM old),
            attempts AS (
                INSERT INTO webhook.attempts (delivery_id, attempted_at, number, duration_ms, outcome)
                SELECT id, at, 1, 1, CASE WHEN waiting THEN 'retrying' ELSE 'delivered' END FROM old),
            finished AS (
                INSERT INTO webhook.finished_deliveries (id, webhook_id, event_position, created_at, attempt_count)
                SELECT id, hook, position, at, 1 FROM old WHERE NOT waiting)
            INSERT INTO webhook.pending_deliveries (id, webhook_id, event_position, created_at, attempt_count, key_epoch, due_at)
            SELECT id, hook, position, at, 1, 0, now() + interval '1 day' FROM old WHERE waiting""";

    private DeliveryTables() {}

    /** Gives the first so many endpoints of the sink an app and a webhook. */
    static void subscribe(Bench bench, Sink sink, int endpoints) {
        Database.sql(APPS, endpoints);
        Map<String, String> operator = Map.of("X-Operator-Key", bench.stack().env("GATEHOUSE_OPERATOR_KEY"));
        Database.sql(UNSUBSCRIBED).parallelStream().map(row -> row.get("n")).forEach(n -> {
            String body =
                    "{\"url\":\"http://127.0.0.1:%d/%s\",\"events\":[\"member.joined\"]}".formatted(sink.port(), n);
            URI url = URI.create(bench.stack().url() + "/api/v1/webhooks?appId=receiver-" + n);
            new HttpLoad(HttpMethod.POST, url, List.of(new HttpLoad.Call(operator, body)), "whsec_")
                    .once(bench.vertx());
        });
    }

    static void empty() {
        awaitNoLeases();
        for (String table : List.of("pending_deliveries", "finished_deliveries", "attempts", "inbox", "events")) {
            Database.sql("TRUNCATE webhook." + table);
        }
    }

    static void addHistory(int finished, int waiting) {
        Database.sql(HISTORY, waiting, finished + waiting);
        Database.sql("VACUUM ANALYZE");
        Database.sql("CHECKPOINT");
    }

    /** Drops what waits for endpoints that hang, and lets them answer. */
    static void abandonQueue(Sink sink) {
        Database.sql("UPDATE webhook.webhooks SET active = false");
        // Long enough for what was leased just before to reach the sink.
        LockSupport.parkNanos(Duration.ofSeconds(2).toNanos());
        sink.recover();
        empty();
        Database.sql("UPDATE webhook.webhooks SET active = true");
    }

    private static void awaitNoLeases() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> Database.sql("SELECT FROM webhook.pending_deliveries WHERE leased LIMIT 1")
                        .isEmpty());
    }
}

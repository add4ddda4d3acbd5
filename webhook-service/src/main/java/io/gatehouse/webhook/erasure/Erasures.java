package io.gatehouse.webhook.erasure;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;

/**
 * Empties the events that an erasure covers, and leaves their deliveries to {@link Purges}. Those that come after the
 * erasure's row are never stored. A writer that began before the row may not have seen it, so the last pass through the
 * log begins after all such writers have ended.
 */
@Startup
@Singleton
public class Erasures {
    /** The data of each may have to be searched. */
    private static final int BATCH = 200;

    private static final String ADD = """
            INSERT INTO erasures (source, key, containing, until)
            VALUES ($1, coalesce($2, subject_key($3)), convert_to($4, 'UTF8'), $5)""";

    private static final String NOTE_HORIZON =
            "UPDATE erasures SET horizon = last_position() WHERE id = $1 AND horizon IS NULL";

    private static final String NOTE_SETTLED =
            "UPDATE erasures SET settled = coalesce(lowest_announced() > horizon, true) WHERE id = $1";

    /** The row comparisons keep each plan on the index by tag. */
    private static final NamedSql ERASE = NamedSql.of("""
            WITH job AS MATERIALIZED (SELECT *, erasure_tag(source, key) AS tag FROM erasures WHERE id = #{id}),
            page AS MATERIALIZED (
                SELECT position FROM job CROSS JOIN LATERAL (
                    (SELECT position FROM event_keys k
                     WHERE (k.tag, position) > (job.tag, job.after_position) AND k.tag <= job.tag
                     ORDER BY k.tag, position LIMIT #{limit})
                    UNION
                    (SELECT position FROM events e
                     WHERE subject IS NOT NULL AND erasure_tag(e.source, subject_key(subject)) <= job.tag
                        AND (erasure_tag(e.source, subject_key(subject)), position) > (job.tag, job.after_position)
                     ORDER BY erasure_tag(e.source, subject_key(subject)), position LIMIT #{limit})) found
                ORDER BY position LIMIT #{limit}),
            covered AS MATERIALIZED (
                SELECT e.position, e.source, e.readers, e.erasure_keys
                FROM job, page CROSS JOIN LATERAL (SELECT * FROM events WHERE position = page.position LIMIT 1) e
                WHERE e.source = job.source AND job.key = ANY (e.erasure_keys || subject_key(e.subject))
                    AND erasable_from(e.occurred_at, e.received_at) <= job.until
                    AND (job.containing IS NULL OR position(job.containing IN e.data) > 0)),
            emptied AS (
                UPDATE events
                SET data = 'null', subject = NULL, extensions = NULL, community_did = NULL, traceparent = NULL,
                    erasure_keys = '{}', readers = '{}', audience = (false, '{}', '{}', '{}', '{}', NULL)::audience
                WHERE position = ANY (ARRAY(SELECT position FROM covered))),
            unfiled AS (
                DELETE FROM inbox WHERE ctid = ANY (ARRAY(
                    SELECT (SELECT ctid FROM inbox WHERE app_id = reader AND position = covered.position)
                    FROM covered, unnest(readers) AS reader))),
            unkeyed AS (
                DELETE FROM event_keys WHERE ctid = ANY (ARRAY(
                    SELECT (SELECT ctid FROM event_keys WHERE tag = erasure_tag(source, key) AND position = covered.position)
                    FROM covered, unnest(erasure_keys) AS key))),
            stopped AS (DELETE FROM fan_outs WHERE event_position = ANY (ARRAY(SELECT position FROM covered))),
            promised AS (INSERT INTO purges (positions) SELECT array_agg(position) FROM covered HAVING count(*) > 0)
            SELECT count(*) = #{limit} AS more, max(position) AS last FROM page""");

    private static final String GO_ON = "UPDATE erasures SET turn_at = now(), after_position = $2 WHERE id = $1";

    private static final String END_PASS = """
            UPDATE erasures SET after_position = 0, turn_at = CASE WHEN NOT settled THEN now() + interval '1 second' END
            WHERE id = $1""";

    private final Sql sql;
    private final JobQueue<Integer> jobs;

    Erasures(Pool database, Purges purges, Vertx vertx) {
        this.sql = Sql.on(database);
        this.jobs = new JobQueue<>(
                "erasures",
                database,
                vertx,
                Erasures::step,
                stepped -> Uni.createFrom().voidItem().invoke(purges::wake));
    }

    /** Promises to erase the events up to this time. The erasure names its source. A repeat does no harm. */
    public Uni<Void> add(Erasure erasure, Instant until) {
        return sql.change(
                        ADD,
                        requireNonNull(erasure.source()),
                        erasure.key(),
                        erasure.subject(),
                        erasure.containing(),
                        until)
                .invoke(jobs::wake)
                .replaceWithVoid();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        jobs.stop();
    }

    private static Uni<Integer> step(SqlClient transaction, Row job) {
        Sql steps = Sql.on(transaction);
        long id = job.getLong("id");
        if (job.getLong("after_position") > 0) {
            return eraseSome(steps, id);
        }
        return steps.change(NOTE_HORIZON, id)
                .chain(() -> steps.change(NOTE_SETTLED, id))
                .chain(() -> UnkeyedEvents.keySome(steps, job.getString("source"), job.getString("key")))
                .chain(keyed -> keyed > 0 ? steps.change(GO_ON, id, 0L) : eraseSome(steps, id));
    }

    private static Uni<Integer> eraseSome(Sql steps, long id) {
        return steps.one(ERASE.with("id", id).with("limit", BATCH), page -> page)
                .chain(page -> page.getBoolean("more")
                        ? steps.change(GO_ON, id, page.getLong("last"))
                        : steps.change(END_PASS, id));
    }
}

package io.gatehouse.webhook.delivery;

import static io.gatehouse.common.stores.Sql.column;
import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.publishing.Addressees;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.publishing.Publication;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.EventNames;
import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.WebhookQueue;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a batch of results, and all that follows from them, in one transaction. Writing one twice changes nothing. */
@Singleton
class Recorder {

    /**
     * A success counts even if its lease has passed to another replica. Anything else needs the lease. The joins say
     * {@code = ANY} because that leaves the planner only one probe per result, whatever size it thinks the queue has.
     */
    private static final NamedSql RECORD = NamedSql.of("""
            WITH results AS MATERIALIZED (
                SELECT * FROM unnest(#{id}::uuid[], #{leased_until}::timestamptz[], #{app_id}::text[],
                    #{outcome}::text[], #{dead_reason}::text[], #{wait_ms}::bigint[], #{attempted_at}::timestamptz[],
                    #{duration_ms}::integer[], #{status_code}::integer[], #{error_kind}::text[],
                    #{error_message}::text[], #{reply}::text[], #{event_type}::text[])
                    AS r(id, leased_until, app_id, outcome, dead_reason, wait_ms,
                        attempted_at, duration_ms, status_code, error_kind, error_message, reply, event_type)),
            ended AS (
                DELETE FROM pending_deliveries q USING results r
                WHERE q.id = ANY (ARRAY[r.id])
                    AND (r.outcome = 'delivered' OR r.outcome = 'dead_lettered' AND q.due_at = r.leased_until)
                RETURNING r.*, q.attempt_count + (r.attempted_at IS NOT NULL)::integer AS number, q.resends,
                    q.webhook_id, q.event_position, q.created_at),
            postponed AS (
                UPDATE pending_deliveries q
                SET leased = false, attempt_count = q.attempt_count + 1, resends = greatest(q.resends - 1, 0),
                    due_at = now() + CASE WHEN q.resends = 0 THEN r.wait_ms ELSE 0 END * interval '1 millisecond'
                FROM results r
                WHERE q.id = ANY (ARRAY[r.id]) AND r.outcome = 'retrying' AND q.due_at = r.leased_until
                RETURNING r.*, q.attempt_count AS number, 0 AS resends, q.webhook_id, q.event_position, q.created_at),
            recorded AS (SELECT * FROM ended UNION ALL SELECT * FROM postponed),
            filed AS (
                INSERT INTO finished_deliveries (id, webhook_id, event_position, created_at, attempt_count, dead_reason,
                    event_type, status_code)
                SELECT id, webhook_id, event_position, created_at, number, dead_reason,
                    CASE WHEN attempted_at IS NOT NULL THEN event_type END, status_code
                FROM ended),
            logged AS (
                INSERT INTO attempts (delivery_id, number, attempted_at, duration_ms, outcome, status_code, error_kind,
                    error_message, reply)
                SELECT id, number, attempted_at, duration_ms, outcome, status_code, error_kind, error_message, reply
                FROM recorded WHERE attempted_at IS NOT NULL),
            successes AS (SELECT app_id, count(*) FROM ended WHERE outcome = 'delivered' GROUP BY app_id),
            counted AS (
                INSERT INTO delivered_counts AS c (app_id, shard, count)
                SELECT app_id, #{shard}::integer, count FROM successes ORDER BY app_id
                ON CONFLICT (app_id, shard) DO UPDATE SET count = c.count + excluded.count)
            SELECT id, resends, app_id = ANY (ARRAY(
                SELECT app_id FROM webhooks
                WHERE app_id = ANY (ARRAY(SELECT app_id FROM successes))
                    AND events && #{delivered_names}::text[])) AS watched
            FROM recorded""");

    private static final int SHARDS = 16;

    private final Pool database;
    private final EndpointHealth health;
    private final Replays replays;
    private final FanOut fanOut;
    private final Outbox outbox;
    private final Codec codec;
    private final Clock clock;
    private final int shard = ThreadLocalRandom.current().nextInt(SHARDS);

    /** A result that took effect. It is watched if its app subscribes to {@code webhook.delivered}. */
    private record Recorded(Result result, int resends, boolean watched) {}

    Recorder(
            Pool database,
            EndpointHealth health,
            Replays replays,
            FanOut fanOut,
            Outbox outbox,
            Codec codec,
            Clock clock) {
        this.database = database;
        this.health = health;
        this.replays = replays;
        this.fanOut = fanOut;
        this.outbox = outbox;
        this.codec = codec;
        this.clock = clock;
    }

    /** Gives the queues in which this made new work. */
    Uni<List<WebhookQueue>> record(List<Result> results) {
        List<WebhookQueue> withWork = new ArrayList<>();
        return database.withTransaction(transaction -> write(transaction, results)
                        .call(() -> Holds.begin(transaction, results))
                        .call(recorded -> resend(transaction, recorded).invoke(withWork::addAll))
                        .call(recorded -> tellSuccesses(transaction, recorded).invoke(withWork::addAll))
                        .chain(recorded -> tellFailures(transaction, recorded)))
                .invoke(told -> {
                    if (!told.isEmpty()) {
                        outbox.committed();
                    }
                })
                .replaceWith(withWork);
    }

    private Uni<List<Recorded>> write(SqlClient transaction, List<Result> results) {
        // A delivery can be here twice if it outlived its lease. A success wins, and otherwise the later one.
        Map<UUID, Result> byId = new HashMap<>();
        results.forEach(result -> byId.merge(result.job().id(), result, (one, later) -> one.delivered() ? one : later));
        return Sql.on(transaction)
                .list(
                        recording(byId.values()),
                        row -> new Recorded(
                                requireNonNull(byId.get(row.getUUID("id"))),
                                row.getInteger("resends"),
                                row.getBoolean("watched")));
    }

    private NamedSql recording(Collection<Result> results) {
        List<Job> jobs = results.stream().map(Result::job).toList();
        return RECORD.with("id", column(jobs, UUID[]::new, Job::id))
                .with("leased_until", column(jobs, OffsetDateTime[]::new, Job::leasedUntil))
                .with("app_id", column(jobs, String[]::new, job -> job.queue().appId()))
                .with(
                        "outcome",
                        column(
                                results,
                                String[]::new,
                                result -> result.outcome().status()))
                .with("dead_reason", column(results, String[]::new, Result::deadReason))
                .with("wait_ms", column(results, Long[]::new, Recorder::waitMillis))
                .with("attempted_at", column(results, OffsetDateTime[]::new, ofAttempt(Attempt::attemptedAt)))
                .with("duration_ms", column(results, Integer[]::new, ofAttempt(Attempt::durationMs)))
                .with("status_code", column(results, Integer[]::new, ofAttempt(Attempt::statusCode)))
                .with("error_kind", column(results, String[]::new, ofAttempt(Attempt::errorKind)))
                .with("error_message", column(results, String[]::new, ofAttempt(Attempt::errorMessage)))
                .with("reply", column(results, String[]::new, ofAttempt(Attempt::reply)))
                .with(
                        "event_type",
                        column(jobs, String[]::new, job -> job.event().type()))
                .with("shard", shard)
                .with(
                        "delivered_names",
                        EventNames.matching(EventNames.DELIVERED).toArray(String[]::new));
    }

    private Uni<List<WebhookQueue>> resend(SqlClient transaction, List<Recorded> recorded) {
        return Multi.createFrom()
                .iterable(recorded.stream().filter(one -> one.resends() > 0).toList())
                .call(one -> replays.requeue(transaction, one.result().job(), one.resends() - 1))
                .map(one -> one.result().job().queue())
                .collect()
                .asList();
    }

    /** These go straight into the log, and not by way of Kafka: they are of no use to anyone but the app. */
    private Uni<List<WebhookQueue>> tellSuccesses(SqlClient transaction, List<Recorded> recorded) {
        return fanOut.store(
                        transaction,
                        recorded.stream()
                                .filter(one -> one.watched()
                                        && one.result().delivered()
                                        && !one.result().job().isTest())
                                .map(one -> DeliveryNotice.of(one.result()))
                                .filter(notice -> !EventNames.isAboutWebhooks(notice.eventType()))
                                .map(notice -> new Publication(
                                        Event.own(EventNames.DELIVERED, clock.instant(), codec.text(notice)),
                                        Addressees.only(notice.appId())))
                                .toList())
                .map(FanOut.Stored::queues);
    }

    private Uni<List<Change>> tellFailures(SqlClient transaction, List<Recorded> recorded) {
        List<Result> results = recorded.stream().map(Recorded::result).toList();
        List<Change> failures = DeliveryNotice.failures(results.stream()
                .filter(result -> result.deadReason() != null
                        && result.attempt() != null
                        && !result.job().isTest())
                .map(DeliveryNotice::of)
                .toList());
        return health.update(transaction, results)
                .map(disabled ->
                        Stream.concat(failures.stream(), disabled.stream()).toList())
                .call(changes -> outbox.add(transaction, changes));
    }

    private static long waitMillis(Result result) {
        return result.outcome() instanceof Outcome.Retry retry ? retry.after().toMillis() : 0;
    }

    private static Function<Result, @Nullable Object> ofAttempt(Function<Attempt, @Nullable Object> field) {
        return result -> result.attempt() == null ? null : field.apply(result.attempt());
    }
}

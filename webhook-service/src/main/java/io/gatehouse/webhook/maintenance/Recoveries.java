package io.gatehouse.webhook.maintenance;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Dispatcher;
import io.gatehouse.webhook.delivery.Replays;
import io.gatehouse.webhook.events.MissedEvents;
import io.gatehouse.webhook.events.WebhookQueue;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Sends a period's dead letters again, and then the events of that period which the webhook never got. */
@Startup
@Singleton
public class Recoveries {

    private static final int BATCH = 1_000;
    private static final int MOST_WAITING = 10;
    private static final UUID FIRST = new UUID(0, 0);

    private static final String ADD = """
            INSERT INTO recoveries (app_id, webhook_id, since, until, after_id, after_position, last_position)
            SELECT $1, $2, $3, $4, $5, $6, $7 WHERE (SELECT count(*) FROM recoveries WHERE webhook_id = $2) < $8""";

    private static final String LOCK_WEBHOOK =
            "SELECT pg_advisory_xact_lock('recoveries'::regclass::oid::integer, uuid_hash($1))::text";

    private static final String AFTER_DEAD_LETTER =
            "UPDATE recoveries SET turn_at = now(), after_id = $2 WHERE id = $1";
    private static final String AFTER_EVENT =
            "UPDATE recoveries SET turn_at = now(), after_position = $2 WHERE id = $1";

    private final Sql sql;
    private final Replays replays;
    private final MissedEvents missedEvents;
    private final BulkJobs bulkJobs;
    private final DeliverySettings settings;
    private final Clock clock;
    private final JobQueue<AppId> jobs;

    /** What will be sent. Missed events are counted only if they were asked for. */
    public record Started(long deadLetters, MissedEvents.@Nullable Count missed) {}

    Recoveries(
            Pool database,
            Replays replays,
            MissedEvents missedEvents,
            BulkJobs bulkJobs,
            Dispatcher dispatcher,
            DeliverySettings settings,
            Clock clock,
            Vertx vertx) {
        this.sql = Sql.on(database);
        this.replays = replays;
        this.missedEvents = missedEvents;
        this.bulkJobs = bulkJobs;
        this.settings = settings;
        this.clock = clock;
        this.jobs = new JobQueue<>("recoveries", database, vertx, this::step, dispatcher::wake);
    }

    public Uni<Started> start(WebhookQueue queue, Instant since, @Nullable Instant until, boolean missed) {
        if (until != null && until.isBefore(since)) {
            throw ApiException.invalid("until", "must not be before since");
        }
        // The end is never later than now, or a delivery that fails again meanwhile would be queued a second time.
        return sql.one("SELECT least(now(), $1::timestamptz) AS at", row -> Sql.instant(row, "at"), until)
                .chain(end -> replays.countRecoverable(queue, since, end).chain(deadLetters -> {
                    if (missed) {
                        return addWithMissed(queue, since, end).map(count -> new Started(deadLetters, count));
                    }
                    // Those with no end are errands, of which any number fold into one.
                    Uni<Void> added = until == null
                            ? bulkJobs.recover(queue, since)
                            : add(queue, new MissedEvents.Stretch(since, end, 0, 0));
                    return added.replaceWith(new Started(deadLetters, null));
                }));
    }

    void stop(@Observes ShutdownEvent shutdown) {
        jobs.stop();
    }

    private Uni<MissedEvents.Count> addWithMissed(WebhookQueue queue, Instant since, Instant until) {
        Instant oldest = clock.instant().minus(settings.retention());
        return missedEvents
                .stretch(sql, since.isBefore(oldest) ? oldest : since, until)
                .chain(stretch -> missedEvents.count(sql, queue, stretch).call(() -> add(queue, stretch)));
    }

    private Uni<Void> add(WebhookQueue queue, MissedEvents.Stretch stretch) {
        return sql.change(
                        ADD,
                        queue.appId(),
                        queue.webhookId(),
                        stretch.since(),
                        stretch.until(),
                        FIRST,
                        stretch.after(),
                        stretch.last(),
                        MOST_WAITING)
                .invoke(added -> {
                    if (added == 0) {
                        throw ApiException.tooManyRequests(
                                "This webhook has " + MOST_WAITING + " recoveries under way.", Duration.ofSeconds(5));
                    }
                    jobs.wake();
                })
                .replaceWithVoid();
    }

    private Uni<AppId> step(SqlClient transaction, Row job) {
        Sql steps = Sql.on(transaction);
        long id = job.getLong("id");
        WebhookQueue queue = WebhookQueue.of(job);
        UUID afterId = job.getUUID("after_id");
        var left = new MissedEvents.Stretch(
                Sql.instant(job, "since"),
                Sql.instant(job, "until"),
                job.getLong("after_position"),
                job.getLong("last_position"));

        Uni<Integer> step;
        if (afterId != null) {
            step = replays.recover(transaction, queue, left.since(), left.until(), afterId, BATCH)
                    .chain(last -> steps.change(AFTER_DEAD_LETTER, id, last.orElse(null)));
        } else if (left.after() < left.last()) {
            step = steps.change(LOCK_WEBHOOK, queue.webhookId())
                    .chain(() -> missedEvents.queueSome(steps, queue, left))
                    .chain(position -> steps.change(AFTER_EVENT, id, position));
        } else {
            step = steps.change("DELETE FROM recoveries WHERE id = $1", id);
        }
        return step.replaceWith(queue.appId());
    }
}

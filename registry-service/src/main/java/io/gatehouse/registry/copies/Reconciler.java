package io.gatehouse.registry.copies;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.apps.CopyVersion;
import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.stores.Sql;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Compares each follower's versions with ours, a page at a time, and mends what differs. The calls and Kafka should
 * leave nothing for it to find, so it counts what it does.
 */
@Startup
@Singleton
class Reconciler {
    private static final int PAGE = 500;

    /** A lease and not a lock, since a page takes calls. If the page fails, this is also the wait before the next try. */
    private static final String TAKE_TURN = """
        UPDATE reconciliations SET turn_at = now() + interval '30 seconds' WHERE ctid = (
            SELECT ctid FROM reconciliations WHERE turn_at <= now() ORDER BY turn_at LIMIT 1 FOR UPDATE SKIP LOCKED)
        RETURNING follower, kind, after""";

    private static final String END_TURN = """
        UPDATE reconciliations SET after = $3, turn_at = now() + $4::bigint * interval '1 millisecond'
        WHERE follower = $1 AND kind = $2""";

    /** A change that is still on its way is no difference. One that gives access must also arrive with its watermark. */
    private static final String SETTLED = """
        %s < now() - interval '10 seconds'
            AND (%s OR app_id NOT IN (SELECT record_key FROM outbox WHERE topic = 'APPS'))""";

    private static final String APPS = """
        SELECT app_id, version, key_epoch, status = 'REVOKED', confirmed AND %s AS compared, true AS of_user
        FROM apps WHERE app_id > coalesce($1, '') ORDER BY app_id LIMIT $2""".formatted(SETTLED.formatted("updated_at", "status = 'REVOKED'"));
    private static final String GRANTS =
            """
        SELECT grant_id::text AS id, version, 0, revoked_at IS NOT NULL, %s AS compared, subject_type = 'USER' AS of_user
        FROM grants WHERE grant_id > coalesce($1, repeat('0', 32))::uuid ORDER BY grant_id LIMIT $2""".formatted(SETTLED.formatted("coalesce(revoked_at, granted_at)", "revoked_at IS NOT NULL"));

    private final Sql sql;
    private final Mending mending;
    private final Map<String, ServiceClient> followers;
    private final Duration interval;
    private final BackgroundTask task;

    private record Turn(
            String follower, String kind, @Nullable String after) {}

    Reconciler(
            Pool database, Mending mending, ServiceClient.Factory clients, ReconcilerSettings settings, Vertx vertx) {
        this.sql = Sql.on(database);
        this.mending = mending;
        this.followers = Map.of("token", clients.to("token"), "webhook", clients.to("webhook"));
        this.interval = settings.interval();
        this.task = new BackgroundTask("Reconciling the copies", vertx, Duration.ofSeconds(2), this::takeTurn);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> takeTurn() {
        return sql.first(
                        TAKE_TURN,
                        row -> new Turn(row.getString("follower"), row.getString("kind"), row.getString("after")))
                .chain(turn -> turn.isEmpty()
                        ? Uni.createFrom().voidItem()
                        : comparePage(turn.get()).invoke(task::wake));
    }

    private Uni<Integer> comparePage(Turn turn) {
        return sql.list(turn.kind().equals("apps") ? APPS : GRANTS, row -> row, turn.after(), PAGE)
                .call(rows -> compare(
                        turn,
                        rows.stream()
                                .filter(row -> row.getBoolean("compared"))
                                // webhook-service keeps only users' grants.
                                .filter(row -> row.getBoolean("of_user")
                                        || turn.follower().equals("token"))
                                .map(CopyVersion::of)
                                .toList()))
                .chain(rows -> rows.size() < PAGE
                        ? sql.change(END_TURN, turn.follower(), turn.kind(), null, interval.toMillis())
                        : sql.change(
                                END_TURN,
                                turn.follower(),
                                turn.kind(),
                                rows.get(PAGE - 1).getString(0),
                                0L));
    }

    private Uni<?> compare(Turn turn, List<CopyVersion> records) {
        if (records.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        ServiceClient client = requireNonNull(followers.get(turn.follower()));
        Mending.Follower follower = new Mending.Follower(turn.follower(), client);
        return client.post(
                        "/internal/copies/" + turn.kind(),
                        new CopyVersion.Question(
                                records.stream().map(CopyVersion::id).toList()),
                        CopyVersion.Answer.class)
                .map(answer -> answer.copies().stream().collect(Collectors.toMap(CopyVersion::id, copy -> copy)))
                .chain(copies -> Multi.createFrom()
                        .iterable(records)
                        .filter(record -> Difference.between(record, copies.get(record.id())) != Difference.NONE)
                        .call(record -> turn.kind().equals("apps")
                                ? mending.app(follower, record, copies.get(record.id()))
                                : mending.grant(follower, record, copies.get(record.id())))
                        .collect()
                        .last());
    }
}

package io.gatehouse.social.notifications;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/**
 * Tells all of a user's followers. A row promises it, in the activity's own transaction, and whichever replica is alive
 * then does it in batches. Broadcasts take turns, so one to a million holds up no other.
 */
@Startup
@Singleton
public class Broadcasts {
    private static final int BATCH = 500;

    private static final String FOLLOWERS =
            "SELECT id, follower_id FROM follows WHERE followee_id = $1 AND id < $2 ORDER BY id DESC LIMIT $3";
    private static final String ADVANCE =
            "UPDATE broadcasts SET before = $3, turn_at = now() WHERE user_id = $1 AND entry_id = $2";
    private static final String FINISH = "DELETE FROM broadcasts WHERE user_id = $1 AND entry_id = $2";

    private final Notifications notifications;
    private final JobQueue<?> jobs;

    Broadcasts(Database database, Notifications notifications, Vertx vertx) {

        this.notifications = notifications;
        this.jobs = database.jobs("broadcasts", vertx, this::advance);
    }

    /** It reaches those who followed before the activity. Call {@link #committed} after the transaction. */
    public Uni<Integer> add(Transaction transaction, Notice notice) {
        return transaction
                .sql()
                .change(
                        "INSERT INTO broadcasts VALUES ($1, $2, $3, $4, $2)",
                        notice.actor(),
                        notice.entry(),
                        notice.app(),
                        notice.detail());
    }

    public void committed() {
        jobs.wake();
    }

    void stop(@Observes ShutdownEvent shutdown) {
        jobs.stop();
    }

    private Uni<Integer> advance(Transaction transaction, Row broadcast) {
        String app = broadcast.getString("app_id");
        Notice notice = Notice.ofActivity(
                new UserId(broadcast.getUUID("user_id")),
                app == null ? null : new AppId(app),
                broadcast.getUUID("entry_id"),
                broadcast.getString("detail"));
        return transaction
                .sql()
                .list(FOLLOWERS, row -> row, notice.actor(), broadcast.getUUID("before"), BATCH)
                .call(follows -> notifications.send(
                        transaction,
                        notice,
                        follows.stream()
                                .map(row -> new UserId(row.getUUID("follower_id")))
                                .toList()))
                .chain(follows -> follows.size() < BATCH
                        ? transaction.sql().change(FINISH, notice.actor(), notice.entry())
                        : transaction
                                .sql()
                                .change(
                                        ADVANCE,
                                        notice.actor(),
                                        notice.entry(),
                                        follows.get(BATCH - 1).getUUID("id")));
    }
}

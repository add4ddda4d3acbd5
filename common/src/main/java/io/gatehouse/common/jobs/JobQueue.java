package io.gatehouse.common.jobs;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A table of jobs, each of which is done in steps by whichever replica is alive. A step is one transaction, which ends
 * by deleting the job's row, or by noting its progress there and setting {@code turn_at} to now. So jobs take turns,
 * and a long one holds up no other.
 */
public final class JobQueue<T> {
    private final Pool database;
    private final String next;
    private final String postpone;
    private final BiFunction<SqlClient, Row, Uni<T>> step;
    private final Function<T, Uni<?>> afterCommit;
    private final BackgroundTask task;

    /** The next step waits for {@code afterCommit}, which can so keep jobs from outrunning those who take their output. */
    public JobQueue(
            String table,
            Pool database,
            Vertx vertx,
            BiFunction<SqlClient, Row, Uni<T>> step,
            Function<T, Uni<?>> afterCommit) {
        String first = "FROM " + table + " WHERE turn_at <= now() ORDER BY turn_at LIMIT 1 FOR UPDATE SKIP LOCKED";
        this.database = database;
        this.next = "SELECT * " + first;
        this.postpone = "UPDATE " + table + " SET turn_at = now() + interval '5 seconds' WHERE ctid = (SELECT ctid "
                + first + ")";
        this.step = step;
        this.afterCommit = afterCommit;
        this.task = new BackgroundTask("A job in " + table, vertx, Duration.ofSeconds(1), this::runNext);
    }

    /** Says that a job has been committed, so that it need not wait for the timer. */
    public void wake() {
        task.wake();
    }

    public void stop() {
        task.stop();
    }

    private Uni<?> runNext() {
        return database.withTransaction(this::stepIn)
                // One that keeps failing must not keep its place at the front.
                .onFailure()
                .call(() -> Sql.on(database).change(postpone))
                .onItem()
                .ifNotNull()
                .call(outcome -> afterCommit.apply(outcome).invoke(this::wake));
    }

    /** Null when no job is due. */
    private Uni<T> stepIn(SqlClient transaction) {
        return Sql.on(transaction)
                .first(next, row -> row)
                .chain(job -> job.map(row -> step.apply(transaction, row)).orElseGet(Uni.createFrom()::nullItem));
    }
}

package io.gatehouse.social.profiles;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Deletes a profile of any size: it is hidden and emptied at once, and its rows are then removed in batches. */
@Startup
@Singleton
class Erasures {
    private static final int BATCH = 1_000;

    /** Well within the deadline of the route. */
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    private static final String BEGIN = """
        WITH hidden AS (
            UPDATE profiles SET display_name = NULL, bio = NULL, avatar = NULL, metadata = '{}',
                privacy = '{"default": {"showProfile": false}, "apps": {}}'
            WHERE user_id = $1)
        INSERT INTO erasures (user_id) VALUES ($1)""";

    private static final String UNFOLLOW = """
        WITH removed AS (
            DELETE FROM follows WHERE follower_id = $1
                AND followee_id = ANY (ARRAY(SELECT followee_id FROM follows WHERE follower_id = $1 LIMIT $2))
            RETURNING followee_id, private),
        uncounted AS (
            UPDATE profiles SET follower_count = follower_count - 1
            WHERE user_id = ANY (ARRAY(SELECT followee_id FROM removed WHERE NOT private)))
        SELECT FROM removed""";

    /** Rows that others refer to come after those others, so that no deletion cascades far. */
    private static final List<String> BATCHES = List.of(
            rowsOf("broadcasts", "user_id"),
            UNFOLLOW,
            rowsOf("follows", "followee_id"),
            rowsOf("notifications", "actor_id"),
            rowsOf("notifications", "user_id"),
            rowsOf("downvotes", "voter_id"),
            rowsOf("downvotes", "user_id"),
            rowsOf("entries", "user_id"),
            rowsOf("karma_ledger", "user_id"),
            rowsOf("media", "user_id"));

    private final Sql sql;
    private final Clock clock;
    private final JobQueue<?> jobs;

    Erasures(Database database, Clock clock, Vertx vertx) {
        this.sql = database.sql();
        this.clock = clock;
        this.jobs = database.jobs(
                "erasures", vertx, (transaction, job) -> step(transaction.sql(), job.getUUID("user_id"), 0));
    }

    static Uni<Boolean> isUnderWay(Sql sql, UserId user) {
        return sql.one("SELECT EXISTS (SELECT FROM erasures WHERE user_id = $1)", row -> row.getBoolean(0), user);
    }

    Uni<Integer> begin(Transaction transaction, UserId user) {
        return transaction.sql().change(BEGIN, user);
    }

    /** Says whether all is gone within a few seconds, as it is for most. */
    Uni<Boolean> awaitEnd(UserId user) {
        jobs.wake();
        return awaitEnd(user, clock.instant().plus(PATIENCE));
    }

    void stop(@Observes ShutdownEvent shutdown) {
        jobs.stop();
    }

    private Uni<Boolean> awaitEnd(UserId user, Instant deadline) {
        return isUnderWay(sql, user)
                .chain(underWay -> underWay && clock.instant().isBefore(deadline)
                        ? Detached.pause(Duration.ofMillis(50)).chain(() -> awaitEnd(user, deadline))
                        : Uni.createFrom().item(!underWay));
    }

    /** Goes through the tables until one gives a full batch. */
    private static Uni<Integer> step(Sql sql, UUID user, int table) {
        if (table == BATCHES.size()) {
            return sql.change("DELETE FROM profiles WHERE user_id = $1", user);
        }
        return sql.change(BATCHES.get(table), user, BATCH)
                .chain(removed -> removed < BATCH
                        ? step(sql, user, table + 1)
                        : sql.change("UPDATE erasures SET turn_at = now() WHERE user_id = $1", user));
    }

    /** Partitions reuse each other's {@code ctid}, so the user is asked for again. */
    private static String rowsOf(String table, String user) {
        return "DELETE FROM %1$s WHERE %2$s = $1 AND ctid = ANY (ARRAY(SELECT ctid FROM %1$s WHERE %2$s = $1 LIMIT $2))"
                .formatted(table, user);
    }
}

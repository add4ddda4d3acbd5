package io.gatehouse.social.profiles;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.jobs.JobQueue;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.AnonymousEvents;
import io.gatehouse.social.visibility.ErasureKeys;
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

/** Deletes a profile of any size: it is hidden and emptied at once, and its rows are then removed in batches. */
@Startup
@Singleton
class Erasures {
    private static final int BATCH = 1_000;

    /** Well within the deadline of the route. */
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    private static final String BEGIN = """
        WITH kept AS (
                INSERT INTO kept_privacy SELECT user_id, privacy FROM profiles WHERE user_id = $1
                ON CONFLICT (user_id) DO UPDATE SET privacy = excluded.privacy),
            hidden AS (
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

    private static final String UNVOTE = """
            WITH removed AS (
                DELETE FROM upvotes
                WHERE voter_id = $1 AND post_id = ANY (ARRAY(SELECT post_id FROM upvotes WHERE voter_id = $1 LIMIT $2))
                RETURNING user_id, post_id, stands),
            uncounted AS (
                UPDATE upvote_counts c SET total = total - 1 FROM removed
                WHERE c.user_id = removed.user_id AND c.post_id = removed.post_id AND stands)
            SELECT FROM removed""";

    private static final String ANONYMOUS_POSTS = rowsOf("anonymous_posts", "user_id") + " RETURNING id, app_id";

    /** Rows that others refer to come after those others, so that no deletion cascades far. */
    private static final List<String> BATCHES = List.of(
            rowsOf("broadcasts", "user_id"),
            UNFOLLOW,
            rowsOf("follows", "followee_id"),
            rowsOf("notifications", "actor_id"),
            rowsOf("notifications", "user_id"),
            rowsOf("downvotes", "voter_id"),
            rowsOf("downvotes", "user_id"),
            UNVOTE,
            rowsOf("upvotes", "user_id"),
            rowsOf("trusted_voters", "voter_id"),
            rowsOf("trusted_voters", "user_id"),
            rowsOf("entries", "user_id"),
            ANONYMOUS_POSTS,
            rowsOf("expertise", "user_id"),
            rowsOf("karma_ledger", "user_id"),
            rowsOf("media", "user_id"));

    private final Sql sql;
    private final Clock clock;
    private final JobQueue<?> jobs;

    Erasures(Database database, Clock clock, Vertx vertx) {
        this.sql = database.sql();
        this.clock = clock;
        this.jobs = database.jobs(
                "erasures", vertx, (transaction, job) -> step(transaction, new UserId(job.getUUID("user_id")), 0));
    }

    static Uni<Boolean> isUnderWay(Sql sql, UserId user) {
        return sql.one("SELECT EXISTS (SELECT FROM erasures WHERE user_id = $1)", row -> row.getBoolean(0), user);
    }

    /** An event that is published after this is kept. By subject, because an earlier release's events have no keys. */
    static Uni<Void> eraseEvents(Transaction transaction, UserId user) {
        return transaction
                .publish(List.of(Erasure.ofSubject(user.toString()).asChange(), byKey(ErasureKeys.of(user))))
                // An erasure takes the events of its own millisecond too.
                .call(() -> Detached.pause(Duration.ofMillis(2)));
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
    private static Uni<Integer> step(Transaction transaction, UserId user, int table) {
        Sql sql = transaction.sql();
        if (table == BATCHES.size()) {
            // Again, for what others' calls published while the deletion was committing.
            return transaction
                    .publish(List.of(byKey(ErasureKeys.of(user))))
                    .chain(() -> sql.change("DELETE FROM profiles WHERE user_id = $1", user));
        }
        return removeBatch(transaction, user, BATCHES.get(table))
                .chain(removed -> removed < BATCH
                        ? step(transaction, user, table + 1)
                        : sql.change("UPDATE erasures SET turn_at = now() WHERE user_id = $1", user));
    }

    /** The events of an anonymous post do not have its author's key, so each is erased by its own. */
    private static Uni<Integer> removeBatch(Transaction transaction, UserId user, String statement) {
        return statement.equals(ANONYMOUS_POSTS)
                ? transaction
                        .sql()
                        .list(
                                statement,
                                row -> AnonymousEvents.ofDeletion(row.getUUID("id"), row.getString("app_id")),
                                user,
                                BATCH)
                        .call(posts -> transaction.publish(
                                posts.stream().flatMap(List::stream).toList()))
                        .map(List::size)
                : transaction.sql().change(statement, user, BATCH);
    }

    private static Change byKey(String key) {
        return Erasure.ofKey(key).asChange();
    }

    /** Partitions reuse each other's {@code ctid}, so the user is asked for again. */
    private static String rowsOf(String table, String user) {
        return "DELETE FROM %1$s WHERE %2$s = $1 AND ctid = ANY (ARRAY(SELECT ctid FROM %1$s WHERE %2$s = $1 LIMIT $2))"
                .formatted(table, user);
    }
}

package io.gatehouse.social.sync;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.accounts.Checks;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The slow re-check. Each account has a stored time at which it is due, and only a few wait in the queue at once. */
@Startup
@Singleton
class Rechecks {

    private static final int MOST_WAITING = 20;
    private static final int BATCH = 1_000;

    private static final String DUE = """
            WITH due AS (
                SELECT did FROM accounts WHERE recheck_at <= now()
                ORDER BY recheck_at
                LIMIT greatest(0, $2 - (SELECT count(*) FROM checks WHERE kind = 'account' AND turn_at <= now()))
                FOR UPDATE SKIP LOCKED)
            UPDATE accounts a SET recheck_at = now() + $1::bigint * interval '1 millisecond' FROM due WHERE a.did = due.did
            RETURNING a.did""";

    private static final String FORGET = """
            DELETE FROM accounts WHERE did = $1 AND since < now() - interval '1 hour'
                AND NOT EXISTS (SELECT FROM community_accounts WHERE did = $1)
                AND NOT EXISTS (SELECT FROM members WHERE user_id = $2)
                AND NOT EXISTS (SELECT FROM proofs WHERE member_did = $1 AND cid IS NOT NULL)""";
    private static final String BRING_FORWARD = """
            UPDATE accounts SET recheck_at = now() WHERE did = ANY (ARRAY(
                SELECT did FROM accounts WHERE recheck_at > now() AND %s LIMIT $2))""";

    private final Database database;
    private final Checks checks;
    private final Duration interval;
    private final BackgroundTask task;

    Rechecks(Database database, Checks checks, SocialSettings settings, Vertx vertx) {
        if (settings.recheckEvery().compareTo(Duration.ofSeconds(1)) < 0) {
            throw new IllegalArgumentException("GATEHOUSE_SOCIAL_RECHECK_EVERY must be at least 1s.");
        }
        this.database = database;
        this.checks = checks;
        this.interval = settings.recheckEvery();
        this.task = new BackgroundTask("Re-checking accounts", vertx, Duration.ofSeconds(1), this::queueDue);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    /** After a gap in a stream: makes every account at that PDS due, or with none, every account. */
    Uni<Void> bringForward(@Nullable String pds) {
        return database.sql()
                .change(BRING_FORWARD.formatted(pds == null ? "$1::text IS NULL" : "pds = $1"), pds, BATCH)
                .chain(changed -> Steps.when(changed == BATCH, () -> bringForward(pds)));
    }

    /** Gives whether no community has to do with the account any more. The hour lets a join that is under way finish. */
    Uni<Boolean> forgetIfIdle(String did) {
        return database.sql().change(FORGET, did, UserId.ofDid(did)).map(deleted -> deleted > 0);
    }

    private Uni<Void> queueDue() {
        return database.inTransaction(transaction -> transaction
                .sql()
                .list(DUE, row -> Check.of(row.getString("did"), Check.Kind.ACCOUNT), interval.toMillis(), MOST_WAITING)
                .chain(due -> checks.add(transaction.sql(), due, false)));
    }
}

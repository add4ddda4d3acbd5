package io.gatehouse.social.accounts;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** The queue of checks. One that is asked for many times waits once. */
@Singleton
public class Checks {
    private static final int MOST_ATTEMPTS = 10;

    private static final String ADD = """
            INSERT INTO checks
            SELECT DISTINCT did, kind, subject, $4::boolean FROM unnest($1::text[], $2::text[], $3::text[]) c (did, kind, subject)
            ORDER BY 1, 2, 3
            ON CONFLICT (did, kind, subject) DO UPDATE SET asked = checks.asked + 1, urgent = checks.urgent OR $4,
                turn_at = CASE WHEN checks.running THEN checks.turn_at ELSE least(checks.turn_at, now()) END""";

    /** Its next turn is the end of a lease, in case this replica dies. */
    private static final String TAKE = """
            WITH due AS (
                SELECT c.did, kind, subject, coalesce(pds, '') AS pds FROM checks c LEFT JOIN accounts USING (did)
                WHERE urgent = $1 AND turn_at <= now() AND coalesce(pds, '') <> ALL ($2) AND c.did <> ALL ($2)
                ORDER BY turn_at LIMIT 1 FOR UPDATE OF c SKIP LOCKED)
            UPDATE checks c SET running = true, turn_at = now() + interval '1 minute' FROM due
            WHERE (c.did, c.kind, c.subject) = (due.did, due.kind, due.subject) RETURNING c.*, due.pds""";

    private static final String UNTRIED = """
            SELECT FROM checks WHERE did = $1 AND attempts = 0
            UNION ALL SELECT FROM checks WHERE kind = 'member' AND subject = $1 AND attempts = 0 LIMIT 1""";

    private static final String THIS = " WHERE did = $1 AND kind = $2 AND subject = $3";

    private final Sql sql;
    private volatile Runnable onAdded = () -> {};

    /** A check that this replica has taken. */
    public record Turn(Check check, String pds, boolean urgent, int asked, int attempts) {}

    Checks(Database database) {
        this.sql = database.sql();
    }

    public void onAdded(Runnable listener) {
        onAdded = listener;
    }

    /** The urgent ones come of a hint or a request. The others are the slow re-check's. */
    public Uni<Void> add(Collection<Check> checks, boolean urgent) {
        return add(sql, checks, urgent);
    }

    public Uni<Void> add(Sql within, Collection<Check> checks, boolean urgent) {
        return Steps.when(
                !checks.isEmpty(),
                () -> within.change(
                                ADD,
                                Sql.column(checks, String[]::new, Check::did),
                                Sql.column(checks, String[]::new, Check::kind),
                                Sql.column(checks, String[]::new, Check::subject),
                                urgent)
                        .invoke(() -> onAdded.run()));
    }

    /** The one that has waited longest, of none of these PDSs and DIDs. */
    public Uni<Optional<Turn>> take(boolean urgent, Collection<String> busy) {
        return sql.first(TAKE, Checks::read, urgent, busy.toArray(String[]::new));
    }

    /** If it was asked for again meanwhile, it stays, and is due. */
    public Uni<Void> finish(Turn turn) {
        Check check = turn.check();
        return sql.change(
                        "DELETE FROM checks" + THIS + " AND asked = $4",
                        check.did(),
                        check.kind(),
                        check.subject(),
                        turn.asked())
                .chain(deleted -> Steps.when(deleted == 0, () -> putBack(check, 0, Duration.ZERO)));
    }

    /** One that keeps failing is left to the slow re-check, which knows nothing of a purge. */
    public Uni<Void> postpone(Turn turn, Duration asked) {
        if (turn.attempts() >= MOST_ATTEMPTS && turn.check().kind() != Check.Kind.PURGE) {
            return finish(turn);
        }
        Duration backOff = Duration.ofSeconds(1L << Math.min(turn.attempts(), MOST_ATTEMPTS));
        return putBack(turn.check(), turn.attempts() + 1, asked.compareTo(backOff) > 0 ? asked : backOff)
                .replaceWithVoid();
    }

    /** Waits, but no longer than that, until the community has no check left that has yet to be tried. */
    public Uni<Void> awaitTried(String did, Duration patience) {
        Duration pause = Duration.ofMillis(40);
        return sql.first(UNTRIED, row -> true, did)
                .chain(waiting -> Steps.when(
                        waiting.isPresent() && !patience.isNegative(),
                        () -> Detached.pause(pause).chain(() -> awaitTried(did, patience.minus(pause)))));
    }

    public Uni<Boolean> holds(Check check) {
        return sql.first("SELECT FROM checks" + THIS, row -> true, check.did(), check.kind(), check.subject())
                .map(Optional::isPresent);
    }

    private Uni<Integer> putBack(Check check, int attempts, Duration wait) {
        return sql.change(
                "UPDATE checks SET running = false, attempts = $4, turn_at = now() + $5::bigint * interval '1 second'"
                        + THIS,
                check.did(),
                check.kind(),
                check.subject(),
                attempts,
                wait.toSeconds());
    }

    private static Turn read(Row row) {
        Check.Kind kind = Check.Kind.valueOf(row.getString("kind").toUpperCase(Locale.ROOT));
        return new Turn(
                new Check(row.getString("did"), kind, row.getString("subject")),
                row.getString("pds"),
                row.getBoolean("urgent"),
                row.getInteger("asked"),
                row.getInteger("attempts"));
    }
}

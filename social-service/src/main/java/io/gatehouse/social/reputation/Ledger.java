package io.gatehouse.social.reputation;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.profiles.OwnProfiles.Own;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Every change of karma. The profile's balance moves with it, under the profile's lock. */
@Singleton
public class Ledger {
    private static final String ADD = """
            WITH moved AS (UPDATE profiles SET karma = $6 WHERE user_id = $1)
            INSERT INTO karma_ledger VALUES ($1, $2, $3, $4, $5, $6, $7, $8)""";
    private static final String EARLIER =
            "SELECT delta FROM karma_ledger WHERE user_id = $1 AND app_id = $2 AND idempotency_key = $3";
    private static final String SPENT_SINCE =
            "SELECT created_at FROM karma_ledger WHERE user_id = $1 AND idempotency_key IS NULL AND created_at > $2 ORDER BY created_at";

    private final Sql sql;
    private final Clock clock;

    /** The delta is as it was asked for, and the karma is the balance after it. */
    public record Line(
            UserId userId, @Nullable String appId, int delta, long karma, String reason, Instant createdAt) {}

    Ledger(Database database, Clock clock) {
        this.sql = database.sql();
        this.clock = clock;
    }

    public Uni<Long> spend(Transaction transaction, Own own, @Nullable AppId app, int price, String reason) {
        return book(transaction, own, app, null, -price, reason);
    }

    /** When the user spent karma after this time, oldest first. */
    public Uni<List<Instant>> spentSince(Transaction transaction, UserId user, Instant since) {
        return transaction.sql().list(SPENT_SINCE, row -> Sql.instant(row, "created_at"), user, since);
    }

    public Uni<Page<Line>> of(UserId user, PageRequest page) {
        return sql.list(
                        "SELECT * FROM karma_ledger WHERE user_id = $1 AND id < $2 ORDER BY id DESC LIMIT $3",
                        row -> row,
                        user,
                        page.before(),
                        page.rowsToRead())
                .map(rows -> Paging.of(
                        page,
                        rows,
                        row -> new Line(
                                user,
                                row.getString("app_id"),
                                row.getInteger("delta"),
                                row.getLong("balance"),
                                row.getString("reason"),
                                Sql.instant(row, "created_at"))));
    }

    /** Gives the balance. */
    Uni<Long> apply(Transaction transaction, Own own, @Nullable AppId app, KarmaChange change) {
        return transaction
                .sql()
                .first(EARLIER, row -> row.getInteger("delta"), own.id(), app, change.idempotencyKey())
                .chain(earlier -> {
                    if (earlier.isEmpty()) {
                        return book(transaction, own, app, change.idempotencyKey(), change.delta(), change.reason());
                    }
                    if (!earlier.get().equals(change.delta())) {
                        throw ApiException.conflict(
                                "idempotency_key_reused", "This idempotencyKey was used with another delta.");
                    }
                    return Uni.createFrom().item(own.karma());
                });
    }

    private Uni<Long> book(
            Transaction transaction, Own own, @Nullable AppId app, @Nullable String key, int delta, String reason) {
        Line line = new Line(
                own.id(),
                app == null ? null : app.value(),
                delta,
                Math.max(0, own.karma() + delta),
                reason,
                clock.instant());
        return transaction
                .sql()
                .change(ADD, own.id(), Ids.next(), app, key, delta, line.karma(), reason, line.createdAt())
                .call(() ->
                        UserEvents.publish(transaction, UserEvent.of("karma.changed", own.id(), Switch.KARMA, line)))
                .replaceWith(line.karma());
    }
}

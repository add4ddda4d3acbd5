package io.gatehouse.social.reputation;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Every change of karma. The profile's balance moves with it, under the profile's lock. */
@Singleton
public class Ledger {

    private static final int MOST_FROM_UPVOTES_A_DAY = 20;

    private static final String ADD = """
            WITH moved AS (UPDATE profiles SET karma = $6 WHERE user_id = $1)
            INSERT INTO karma_ledger VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)""";

    private static final String ADD_EXPERTISE = """
            INSERT INTO expertise VALUES ($1, $2, greatest(0, $3::int))
            ON CONFLICT (user_id, topic) DO UPDATE SET karma = greatest(0, expertise.karma + $3)""";

    private static final String EARLIER =
            "SELECT delta, topic FROM karma_ledger WHERE user_id = $1 AND app_id = $2 AND idempotency_key = $3";
    private static final String SPENT_SINCE =
            "SELECT created_at FROM karma_ledger WHERE user_id = $1 AND idempotency_key IS NULL AND created_at > $2 ORDER BY created_at";
    private static final String UPVOTES_SINCE =
            "SELECT idempotency_key FROM karma_ledger WHERE user_id = $1 AND from_upvote AND created_at >= $2";

    private static final String LIST = """
            SELECT *, (SELECT name FROM app_names a WHERE a.app_id = line.app_id) AS app_name
            FROM karma_ledger line WHERE user_id = $1 AND id < $2 ORDER BY id DESC LIMIT $3""";

    private final Sql sql;
    private final Clock clock;

    private record Booking(
            @Nullable AppId app,
            @Nullable String key,
            int delta,
            String reason,
            @Nullable String topic,
            boolean fromUpvote) {}

    Ledger(Database database, Clock clock) {
        this.sql = database.sql();
        this.clock = clock;
    }

    public Uni<Long> spend(Transaction transaction, Own own, @Nullable AppId app, int price, String reason) {
        return book(transaction, own, new Booking(app, null, -price, reason, null, false));
    }

    /** When the user spent karma after this time, oldest first. */
    public Uni<List<Instant>> spentSince(Transaction transaction, UserId user, Instant since) {
        return transaction.sql().list(SPENT_SINCE, row -> Sql.instant(row, "created_at"), user, since);
    }

    /** One karma, unless this voter or all voters together have given their share of the day. Gives the balance. */
    public Uni<Long> earnUpvote(Transaction transaction, Own author, @Nullable AppId app, UserId voter) {
        Instant midnight = clock.instant().truncatedTo(ChronoUnit.DAYS);
        // A hash, so that the line does not hold the id of a voter who has since deleted their profile.
        // The line break keeps it apart from every app's own keys.
        String key = "upvote\n" + UUID.nameUUIDFromBytes((midnight + " " + author.id() + " " + voter).getBytes(UTF_8));
        return transaction
                .sql()
                .list(UPVOTES_SINCE, row -> row.getString(0), author.id(), midnight)
                .chain(today -> today.size() >= MOST_FROM_UPVOTES_A_DAY || today.contains(key)
                        ? Uni.createFrom().item(author.karma())
                        : book(transaction, author, new Booking(app, key, 1, "upvote", null, true)));
    }

    public Uni<Page<KarmaLine>> of(UserId user, PageRequest page) {
        return sql.list(LIST, row -> row, user, page.before(), page.rowsToRead())
                .map(rows -> Paging.of(page, rows, Ledger::read));
    }

    /** Gives the balance. */
    Uni<Long> apply(Transaction transaction, Own own, AppId app, KarmaChange change) {
        return transaction
                .sql()
                .first(EARLIER, row -> row, own.id(), app, change.idempotencyKey())
                .chain(earlier -> {
                    if (earlier.isEmpty()) {
                        return book(
                                        transaction,
                                        own,
                                        new Booking(
                                                app,
                                                change.idempotencyKey(),
                                                change.delta(),
                                                change.reason(),
                                                change.topic(),
                                                false))
                                .call(() -> Steps.when(
                                        change.topic() != null,
                                        () -> transaction
                                                .sql()
                                                .change(ADD_EXPERTISE, own.id(), change.topic(), change.delta())))
                                .call(() -> TrustSources.addKarma(transaction, own.id(), app, change.delta()));
                    }
                    if (!change.delta().equals(earlier.get().getInteger("delta"))
                            || !Objects.equals(change.topic(), earlier.get().getString("topic"))) {
                        throw ApiException.conflict(
                                "idempotency_key_reused", "This idempotencyKey was used with another delta or topic.");
                    }
                    return Uni.createFrom().item(own.karma());
                });
    }

    private Uni<Long> book(Transaction transaction, Own own, Booking booking) {
        long balance = Math.max(0, own.karma() + booking.delta());
        Instant now = clock.instant();
        AppId app = booking.app();
        return transaction
                .sql()
                .change(
                        ADD,
                        own.id(),
                        Ids.next(),
                        app,
                        booking.key(),
                        booking.delta(),
                        balance,
                        booking.reason(),
                        now,
                        booking.topic(),
                        booking.fromUpvote())
                .chain(() -> mayTellTopic(transaction, own.id(), booking))
                // An app that is not shown the profile is where the user goes unnamed, and its words could say as whom.
                .map(told -> new KarmaLine(
                        own.id(),
                        (app == null || !own.showsProfile()) ? null : app.value(),
                        null,
                        booking.delta(),
                        balance,
                        own.showsProfile() ? booking.reason() : "undisclosed",
                        told ? booking.topic() : null,
                        now))
                .chain(line ->
                        UserEvents.publish(transaction, UserEvent.of("karma.changed", own.id(), Switch.KARMA, line)))
                .replaceWith(balance);
    }

    /** All apps get the one event, so it has the topic only if all that get it may see expertise. */
    private static Uni<Boolean> mayTellTopic(Transaction transaction, UserId user, Booking booking) {
        return booking.topic() == null
                ? Uni.createFrom().item(false)
                : UserEvents.showsAlong(transaction, user, Switch.KARMA, Switch.EXPERTISE);
    }

    private static KarmaLine read(Row row) {
        return new KarmaLine(
                new UserId(row.getUUID("user_id")),
                row.getString("app_id"),
                row.getString("app_name"),
                row.getInteger("delta"),
                row.getLong("balance"),
                row.getString("reason"),
                row.getString("topic"),
                Sql.instant(row, "created_at"));
    }
}

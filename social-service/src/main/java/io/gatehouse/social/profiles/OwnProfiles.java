package io.gatehouse.social.profiles;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The acting user's own profile, which is made on first use. Its row lock puts their changes in order. */
@Singleton
public class OwnProfiles {

    private static final String ENSURE =
            "INSERT INTO profiles (user_id, did, handle) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING";

    private static final String COLUMNS = """
            *, shows(user_id, privacy, 'showProfile', $2, user_id) AS shows_profile,
            shows_reputation(user_id, privacy, 'showKarma', $2, user_id) AS shows_karma,
            shows_reputation(user_id, privacy, 'showExpertise', $2, user_id) AS shows_expertise,
            is_on(privacy, 'showProfile', '') AS shown_by_default""";

    private static final String READ = "SELECT " + COLUMNS + " FROM profiles WHERE user_id = $1";

    private static final String LOCK = """
            INSERT INTO profiles (user_id, did, handle, created_at) VALUES ($1, $3, $4, date_trunc($5, now()))
            ON CONFLICT (user_id) DO UPDATE SET handle = $4
            RETURNING\s""" + COLUMNS;

    /** In one order, so that two users who act on each other at once do not deadlock. */
    private static final String LOCK_ALL =
            "SELECT 1 FROM profiles WHERE user_id = ANY ($1) ORDER BY user_id FOR NO KEY UPDATE";

    private final Database database;

    /** As it is stored, whatever the user hides, and what of it the acting app is shown. */
    public record Own(
            Person person,
            long karma,
            List<String> badges,
            @Nullable Instant suspendedUntil,
            boolean showsProfile,
            boolean showsKarma) {

        public UserId id() {
            return person.userId();
        }
    }

    OwnProfiles(Database database) {
        this.database = database;
    }

    public Uni<UserId> ensure(Identity user) {
        return database.sql()
                .change(ENSURE, user.id(), user.did(), user.handle())
                .replaceWith(user.id());
    }

    /** Refuses an app from which the user hides. One with no profile has nothing to hide. */
    public Uni<?> requireShown(Actor actor, Shown needed) {
        UserId user = actor.id();
        return Steps.when(
                actor.app() != null,
                () -> database.sql()
                        .first(READ, row -> row, user, actor.app())
                        .invoke(found -> found.ifPresent(row -> requireShown(row, needed))));
    }

    public <T> Uni<T> changing(Actor actor, BiFunction<Transaction, Own, Uni<T>> change) {
        return changing(actor, Shown.PROFILE, change);
    }

    public <T> Uni<T> changing(Actor actor, Shown needed, BiFunction<Transaction, Own, Uni<T>> change) {
        return database.inTransaction(
                transaction -> lockOwn(transaction, actor, needed).chain(own -> change.apply(transaction, own)));
    }

    /** Holds another user's profile too. The change is given the acting user's. */
    public <T> Uni<T> changingWith(
            UserId other, Actor actor, Shown needed, BiFunction<Transaction, Own, Uni<T>> change) {
        // One that was made within the transaction would be locked out of order.
        return ensure(actor.user())
                .chain(() -> database.inTransaction(transaction -> lock(transaction, List.of(actor.id(), other))
                        .chain(() -> lockOwn(transaction, actor, needed))
                        .chain(own -> change.apply(transaction, own))));
    }

    public static Uni<?> lock(Transaction transaction, List<UserId> users) {
        return transaction.sql().change(LOCK_ALL, Sql.column(users, UUID[]::new, UserId::value));
    }

    /** Another user's, which must be locked. */
    public static Uni<Own> of(Transaction transaction, UserId user, Actor actor) {
        return transaction
                .sql()
                .first(READ, OwnProfiles::read, user, actor.app())
                .map(found -> found.orElseThrow(Profiles::notFound));
    }

    /** Refuses a change to a profile that is being deleted. Ask it after the lock, to see a deletion that held that. */
    public static Uni<?> requireKept(Transaction transaction, UserId user) {
        return Erasures.isUnderWay(transaction.sql(), user).invoke(underWay -> {
            if (underWay) {
                throw ApiException.conflict(
                        "profile_being_deleted", "This profile is still being deleted. Try again shortly.");
            }
        });
    }

    public static ApiException hidden() {
        return ApiException.forbidden(
                "hidden_by_user", "The user hides their profile from this app, so it cannot do this for them.");
    }

    private static Uni<Own> lockOwn(Transaction transaction, Actor actor, Shown needed) {
        Identity user = actor.user();
        // A profile that was made in the same moment as an anonymous post would name its author.
        String precision = needed == Shown.KARMA ? "day" : "milliseconds";
        return transaction
                .sql()
                .one(LOCK, row -> row, user.id(), actor.app(), user.did(), user.handle(), precision)
                // One that is being deleted is hidden, so most need no second statement.
                .call(row -> Steps.when(!row.getBoolean("shown_by_default"), () -> requireKept(transaction, user.id())))
                .invoke(row -> requireShown(row, needed))
                .map(OwnProfiles::read);
    }

    private static void requireShown(Row row, Shown needed) {
        if (!row.getBoolean("shows_profile")
                && !(needed != Shown.PROFILE && row.getBoolean("shows_karma"))
                && !(needed == Shown.EXPERTISE && row.getBoolean("shows_expertise"))) {
            throw hidden();
        }
    }

    private static Own read(Row row) {
        return new Own(
                Person.in(row),
                row.getLong("karma"),
                List.of(row.getArrayOfStrings("badges")),
                Sql.instantOrNull(row, "suspended_until"),
                row.getBoolean("shows_profile"),
                row.getBoolean("shows_karma"));
    }
}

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
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The acting user's own profile, which is made on first use. Its row lock puts their changes in order. */
@Singleton
public class OwnProfiles {
    private static final String ENSURE =
            "INSERT INTO profiles (user_id, did, handle) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING";
    private static final String LOCK = """
            INSERT INTO profiles (user_id, did, handle) VALUES ($1, $2, $3) ON CONFLICT (user_id) DO UPDATE SET handle = $3
            RETURNING *, shows(user_id, privacy, 'showProfile', $4, user_id) AS shown,
                is_on(privacy, 'showProfile', '') AS shown_by_default""";

    private final Database database;

    /** As it is stored, whatever the user hides. */
    public record Own(
            Person person,
            long karma,
            List<String> badges,
            @Nullable Instant suspendedUntil) {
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

    public <T> Uni<T> changing(Actor actor, BiFunction<Transaction, Own, Uni<T>> change) {
        Identity user = actor.user();
        return database.inTransaction(transaction -> transaction
                .sql()
                .one(LOCK, row -> row, user.id(), user.did(), user.handle(), actor.app())

                // One that is being deleted is hidden, so most need no second statement.
                .call(row -> Steps.when(!row.getBoolean("shown_by_default"), () -> requireKept(transaction, user.id())))
                .map(OwnProfiles::read)
                .chain(own -> change.apply(transaction, own)));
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

    private static Own read(Row row) {
        if (!row.getBoolean("shown")) {
            throw ApiException.forbidden(
                    "hidden_by_user", "The user hides their profile from this app, so it cannot act on it.");
        }
        return new Own(
                Person.in(row),
                row.getLong("karma"),
                List.of(row.getArrayOfStrings("badges")),
                Sql.instantOrNull(row, "suspended_until"));
    }
}

package io.gatehouse.gateway.account.users;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.UserId;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;

/** Users in PostgreSQL. Each change commits with its event. */
@Singleton
class UserRecords implements PanacheRepositoryBase<User, UUID> {
    private final Outbox outbox;
    private final Clock clock;

    record Snapshot(@JsonUnwrapped UserView user, long version) {}

    UserRecords(Outbox outbox, Clock clock) {
        this.outbox = outbox;
        this.clock = clock;
    }

    Uni<Optional<User>> read(UserId id) {
        return Panache.withSession(() -> findById(id.value())).map(Optional::ofNullable);
    }

    /** Moves the time of the last check before the check is made, so that one which fails is not made on each read. */
    Uni<Boolean> claimCheck(User user) {
        return Panache.withTransaction(() -> update(
                        "checkedAt = ?1 where id = ?2 and checkedAt = ?3", clock.instant(), user.id, user.checkedAt))
                .map(rows -> rows == 1);
    }

    Uni<UserView> save(AccountSnapshot seen) {
        UUID id = seen.account().did().userId().value();
        return Uni.createFrom()
                .deferred(() -> outbox.inTransaction(() -> findById(id, LockModeType.PESSIMISTIC_WRITE)
                        .chain(user -> user == null ? create(seen) : change(user, seen))))
                // Of two first sign-ins at once, the second now finds the row.
                .onFailure(failure -> Failures.violates(failure, "users_pkey"))
                .retry()
                .atMost(1);
    }

    private Uni<UserView> create(AccountSnapshot seen) {
        User user = new User(seen.account().did(), clock.instant());
        user.update(seen, user.createdAt);
        user.version = 1;
        return persistAndFlush(user).chain(() -> tell("user.created", user));
    }

    private Uni<UserView> change(User user, AccountSnapshot seen) {
        if (!user.update(seen, clock.instant())) {
            return Uni.createFrom().item(user.view());
        }
        user.version++;
        return tell("user.updated", user);
    }

    private Uni<UserView> tell(String type, User user) {
        Snapshot data = new Snapshot(user.view(), user.version);
        return outbox.add(new Change(Topic.AUTH, type, user.id.toString(), "user:" + user.id, data))
                .replaceWith(data.user());
    }
}

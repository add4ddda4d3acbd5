package io.gatehouse.social.store;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * Lets one change at a time, across replicas, work on something that spans a PDS and the database. A lock would hold a
 * connection for as long as a stranger's server cared to stall; a lease holds none, and outlives a crash only briefly.
 */
@Singleton
public class LeaseStore {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration LONGEST_WORK = Duration.ofSeconds(25);

    private static final String TAKE = """
            INSERT INTO leases VALUES ($1, $2, now() + interval '30 seconds')
            ON CONFLICT (name) DO UPDATE SET holder = excluded.holder, ends_at = excluded.ends_at
            WHERE leases.ends_at < now()""";

    private final Sql sql;

    LeaseStore(Database database) {
        this.sql = database.sql();
    }

    public <T> Uni<T> holding(String name, Supplier<Uni<T>> work) {
        UUID holder = Ids.next();
        return take(name, holder)
                .chain(() -> work.get().ifNoItem().after(LONGEST_WORK).fail())
                .eventually(() -> release(name, holder));
    }

    private Uni<Integer> take(String name, UUID holder) {
        return sql.change(TAKE, name, holder)
                .invoke(taken -> {
                    if (taken == 0) {
                        throw ApiException.of(
                                503, "busy", "An earlier change to this is still under way. Try again shortly.");
                    }
                })
                .onFailure(ApiException.class)
                .retry()
                .withBackOff(Duration.ofMillis(20), Duration.ofMillis(200))
                .expireIn(PATIENCE.toMillis());
    }

    /** One that cannot be released runs out by itself. */
    private Uni<Integer> release(String name, UUID holder) {
        return sql.change("DELETE FROM leases WHERE name = $1 AND holder = $2", name, holder)
                .onFailure()
                .recoverWithItem(0);
    }
}

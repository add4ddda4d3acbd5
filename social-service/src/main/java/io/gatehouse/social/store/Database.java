package io.gatehouse.social.store;

import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.function.Function;

/** The service's schema. It is read with plain SQL, since most of its queries are about order and partitions. */
@Singleton
public class Database {
    private final Pool pool;
    private final Outbox outbox;

    Database(Pool pool, Outbox outbox) {
        this.pool = pool;
        this.outbox = outbox;
    }

    public Sql sql() {
        return Sql.on(pool);
    }

    public <T> Uni<T> inTransaction(Function<Transaction, Uni<T>> work) {
        return pool.withTransaction(
                        connection -> Uni.createFrom().deferred(() -> work.apply(new Transaction(connection, outbox))))
                .invoke(outbox::committed);
    }
}

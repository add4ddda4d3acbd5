package io.gatehouse.social.store;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.List;

/** Rows and events that commit together. */
public final class Transaction {
    private final SqlClient connection;
    private final Outbox outbox;

    Transaction(SqlClient connection, Outbox outbox) {
        this.connection = connection;
        this.outbox = outbox;
    }

    public Sql sql() {
        return Sql.on(connection);
    }

    public Uni<Void> publish(List<Change> events) {
        return outbox.add(connection, events);
    }
}

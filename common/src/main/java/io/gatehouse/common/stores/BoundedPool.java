package io.gatehouse.common.stores;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.vertx.pgclient.PgBuilder;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.SqlConnectOptions;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Gives the PostgreSQL pool the bounds for which Quarkus has no settings, so that no wait for it is endless. */
@Singleton
class BoundedPool implements PgPoolCreator {

    private static final int MOST_WAITING = 2_048;
    private static final int WAIT_SECONDS = 5;

    /**
     * The statement timeout is the server's, so it does not help on a connection that alone is cut off. The pool retires
     * an unused connection sooner than this, so only one that is waiting for an answer is closed.
     */
    private static final int SILENCE_SECONDS = 30;

    private static final int UNUSED_SECONDS = 25;

    private final MeterRegistry meters;
    private final boolean transactionPooling;
    private final List<DatabaseLink> links = new CopyOnWriteArrayList<>();

    BoundedPool(
            MeterRegistry meters,
            @ConfigProperty(name = "gatehouse.database.transaction-pooling", defaultValue = "false")
                    boolean transactionPooling) {
        this.transactionPooling = transactionPooling;
        this.meters = meters;
    }

    @Override
    @SuppressWarnings("deprecation") // Nothing else lets us see, and give up on, a connection that is being opened.
    public Pool create(Input input) {
        List<SqlConnectOptions> servers = input.pgConnectOptionsList().stream()
                .<SqlConnectOptions>map(server -> server.setConnectTimeout(WAIT_SECONDS * 1_000)
                        .setIdleTimeout(SILENCE_SECONDS)
                        // By default a long statement is planned anew each time, and the busiest are the longest.
                        .setPreparedStatementCacheSqlFilter(anyLength -> true))
                .toList();
        PoolOptions options = input.poolOptions()
                .setMaxWaitQueueSize(MOST_WAITING)
                .setConnectionTimeout(WAIT_SECONDS)
                .setIdleTimeout(UNUSED_SECONDS)
                .setIdleTimeoutUnit(TimeUnit.SECONDS);
        DatabaseLink link = new DatabaseLink(
                input.vertx(),
                servers,
                transactionPooling ? TransactionPooling.adapt(servers) : UnaryOperator.identity(),
                meters);
        links.add(link);
        return PgBuilder.pool()
                .with(options)
                .connectingTo(servers)
                .using(input.vertx())
                .build()
                .connectionProvider(link::connect);
    }

    @PreDestroy
    void stop() {
        links.forEach(DatabaseLink::stop);
    }
}

package io.gatehouse.common.stores;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.concurrent.GlobalEventExecutor;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.pgclient.spi.PgDriver;
import io.vertx.sqlclient.SqlConnectOptions;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.impl.SocketConnectionBase;
import io.vertx.sqlclient.impl.SqlConnectionInternal;
import io.vertx.sqlclient.impl.Utils;
import io.vertx.sqlclient.spi.ConnectionFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Opens the pool's connections to PostgreSQL. When the server falls silent or turns read-only it cuts them all, which
 * fails their statements, and the next connection looks the server's name up again.
 */
final class DatabaseLink {
    /** A read-only server refuses it even when no row is due. Replicas take turns, so that the table stays small. */
    private static final String PROBE = """
        UPDATE probes SET at = now() WHERE ctid = (
            SELECT ctid FROM probes WHERE at < now() - interval '5 seconds' LIMIT 1 FOR UPDATE SKIP LOCKED)""";

    private final UnaryOperator<SqlConnection> adapt;
    private final Vertx vertx;
    private final ConnectionFactory connections;
    private final ChannelGroup open = new DefaultChannelGroup(GlobalEventExecutor.INSTANCE);
    private final StoreMonitor monitor;

    /** Outside the pool, so that a pool full of slow statements is not taken for a silent server. */
    private final AtomicReference<@Nullable SqlConnection> spareForProbes = new AtomicReference<>();

    DatabaseLink(
            Vertx vertx, List<SqlConnectOptions> servers, UnaryOperator<SqlConnection> adapt, MeterRegistry meters) {
        this.vertx = vertx;
        this.adapt = adapt;
        this.connections = PgDriver.INSTANCE.createConnectionFactory(vertx, Utils.roundRobinSupplier(servers));
        this.monitor = new StoreMonitor("The database", vertx, this::probe, this::cutAll)
                .reportedAs("gatehouse.database.up", meters);
    }

    Future<SqlConnection> connect(Context context) {
        Promise<SqlConnection> wanted = Promise.promise();
        monitor.guard(() -> dial(context).compose(DatabaseLink::requireWritable).onSuccess(connection -> {
                    open.add(socketOf(connection).channel());
                    if (!wanted.tryComplete(connection)) {
                        connection.close();
                    }
                }))
                .onFailure(wanted::tryFail);
        return wanted.future();
    }

    void stop() {
        monitor.stop();
    }

    private Future<SqlConnection> dial(Context context) {
        return connections.connect(context).map(connection -> {
            ChannelHandlerContext socket = socketOf(connection);
            socket.pipeline().addBefore(socket.name(), "hang-up", new ForcedClose());
            socket.pipeline().addBefore(socket.name(), "demotion", new ReadOnlyWatch(this::cutAll));
            return adapt.apply(connection);
        });
    }

    /** The name may still lead to the old server, although the probe has found the new one. */
    private static Future<SqlConnection> requireWritable(SqlConnection connection) {
        return connection
                .query("SHOW transaction_read_only")
                .execute()
                .map(rows -> {
                    if (rows.iterator().next().getString(0).equals("on")) {
                        throw ApiException.unavailable("The database");
                    }
                    return connection;
                })
                .onFailure(refused -> connection.close());
    }

    private Future<?> probe() {
        SqlConnection spare = spareForProbes.getAndSet(null);
        return (spare == null ? dial(vertx.getOrCreateContext()) : Future.succeededFuture(spare))
                .compose(connection -> connection.query(PROBE).execute().onComplete(answer -> {
                    if (answer.failed() || !spareForProbes.compareAndSet(null, connection)) {
                        connection.close();
                    }
                }))
                .recover(failure -> Future.failedFuture(
                        Failures.isReadOnly(failure) ? new StoreMonitor.Unwritable(failure.getMessage()) : failure));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each statement hears of it by failing.
    private void cutAll() {
        open.close();
    }

    /** The client's own {@code close} waits for the statements before it. */
    private static ChannelHandlerContext socketOf(SqlConnection connection) {
        return ((SocketConnectionBase)
                        ((SqlConnectionInternal) connection).unwrap().unwrap())
                .socket()
                .channelHandlerContext();
    }
}

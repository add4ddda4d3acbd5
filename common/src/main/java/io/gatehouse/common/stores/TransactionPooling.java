package io.gatehouse.common.stores;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.net.SocketAddress;
import io.vertx.core.spi.metrics.ClientMetrics;
import io.vertx.core.tracing.TracingPolicy;
import io.vertx.pgclient.impl.PgConnectionFactory;
import io.vertx.pgclient.impl.PgConnectionImpl;
import io.vertx.sqlclient.SqlConnectOptions;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.impl.Connection;
import io.vertx.sqlclient.impl.QueryResultHandler;
import io.vertx.sqlclient.impl.command.CommandBase;
import io.vertx.sqlclient.impl.command.QueryCommandBase;
import io.vertx.sqlclient.impl.command.SimpleQueryCommand;
import io.vertx.sqlclient.impl.command.TxCommand;
import io.vertx.sqlclient.spi.DatabaseMetadata;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A connection to a pooler in transaction mode, such as PgBouncer, where nothing outlives a transaction. So each
 * transaction begins by making the session's settings, and a lone statement gets a transaction of its own.
 */
final class TransactionPooling implements Connection {
    /** PgBouncer carries these from one server connection to the next, and refuses any other. */
    private static final Set<String> CARRIED = Set.of("application_name", "client_encoding", "DateStyle");

    private final Connection socket;
    private final String begin;
    private volatile boolean inTransaction;

    private TransactionPooling(Connection socket, String begin) {
        this.socket = socket;
        this.begin = begin;
    }

    /** Takes from these options what a pooler cannot keep, and gives what makes up for it on each connection. */
    static UnaryOperator<SqlConnection> adapt(List<SqlConnectOptions> servers) {
        String begin = servers.get(0).getProperties().entrySet().stream()
                .filter(setting -> !CARRIED.contains(setting.getKey()))
                .map(setting -> "SET LOCAL %s TO '%s';"
                        .formatted(setting.getKey(), setting.getValue().replace("'", "''")))
                .collect(Collectors.joining("", "BEGIN;", ""));
        servers.forEach(server -> server.setCachePreparedStatements(false)
                .getProperties()
                .keySet()
                .retainAll(CARRIED));
        return connection -> {
            PgConnectionImpl plain = (PgConnectionImpl) connection;
            return new PgConnectionImpl(
                    (PgConnectionFactory) plain.factory(),
                    ContextInternal.current(),
                    new TransactionPooling(plain.unwrap(), begin));
        };
    }

    @Override
    public <R> Future<R> schedule(ContextInternal context, CommandBase<R> command) {
        if (command instanceof TxCommand<R> boundary) {
            inTransaction = boundary.kind == TxCommand.Kind.BEGIN;
            return inTransaction ? run(context, begin).map(boundary.result) : socket.schedule(context, command);
        }
        if (inTransaction) {
            return socket.schedule(context, command);
        }
        // The three leave together. After a failure, COMMIT rolls back.
        Future<Boolean> begun = run(context, begin);
        Future<R> result = socket.schedule(context, command);
        return run(context, "COMMIT")
                .transform(committed -> begun.compose(done -> result)
                        .compose(value -> committed.succeeded() ? result : Future.failedFuture(committed.cause())));
    }

    private Future<Boolean> run(ContextInternal context, String statements) {
        return socket.schedule(
                context,
                new SimpleQueryCommand<>(
                        statements, false, false, QueryCommandBase.NULL_COLLECTOR, QueryResultHandler.NOOP_HANDLER));
    }

    @Override
    public Connection unwrap() {
        return socket.unwrap();
    }

    @Override
    public void init(Holder holder) {
        socket.init(holder);
    }

    @Override
    public void close(Holder holder, Promise<Void> closed) {
        socket.close(holder, closed);
    }

    @Override
    public boolean isValid() {
        return socket.isValid();
    }

    @Override
    public boolean isSsl() {
        return socket.isSsl();
    }

    @Override
    public int pipeliningLimit() {
        return socket.pipeliningLimit();
    }

    @Override
    public TracingPolicy tracingPolicy() {
        return socket.tracingPolicy();
    }

    @Override
    public SocketAddress server() {
        return socket.server();
    }

    @Override
    public String database() {
        return socket.database();
    }

    @Override
    public String user() {
        return socket.user();
    }

    @Override
    public ClientMetrics<?, ?, ?, ?> metrics() {
        return socket.metrics();
    }

    @Override
    public DatabaseMetadata getDatabaseMetaData() {
        return socket.getDatabaseMetaData();
    }

    @Override
    public int getProcessId() {
        return socket.getProcessId();
    }

    @Override
    public int getSecretKey() {
        return socket.getSecretKey();
    }
}

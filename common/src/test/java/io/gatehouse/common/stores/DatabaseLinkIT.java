package io.gatehouse.common.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.testing.LocalStack;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.ClosedConnectionException;
import io.vertx.sqlclient.SqlConnection;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The real PostgreSQL, at the end of a cable that is cut. */
class DatabaseLinkIT {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final PgConnectOptions server =
            PgConnectOptions.fromUri(new LocalStack(LocalStack.configuredFolder()).env("DATABASE_URL"));
    private final MeterRegistry meters = new SimpleMeterRegistry();

    @AutoClose
    private final Vertx vertx = Vertx.vertx();

    @AutoClose
    private final Cable cable;

    DatabaseLinkIT() throws IOException, SQLException {
        var stack = new LocalStack(LocalStack.configuredFolder());
        stack.emptyDatabase("test_link");
        try (var connection = stack.dataSource("test_link").getConnection();
                var sql = connection.createStatement()) {
            sql.execute("CREATE TABLE probes AS SELECT now() AS at");
        }
        server.setDatabase("test_link");
        cable = new Cable(server.getPort());
        server.setPort(cable.port());
    }

    @Test
    void aStatementFailsWhenTheServerFallsSilent() {
        SqlConnection connection = connect(link());

        cable.cut();

        assertFails(connection.query("SELECT 1").execute());
    }

    @Test
    void aStatementFailsWhenItsConnectionAloneHasBeenSilentForTooLong() {
        server.setIdleTimeout(2);
        DatabaseLink link = link();
        SqlConnection connection = connect(link);
        link.stop();

        cable.cut();

        assertFails(connection.query("SELECT 1").execute());
    }

    private DatabaseLink link() {
        var link = new DatabaseLink(vertx, List.of(server), UnaryOperator.identity(), meters);
        await().atMost(PATIENCE)
                .until(() -> meters.get("gatehouse.database.up").gauge().value() == 1);
        return link;
    }

    private SqlConnection connect(DatabaseLink link) {
        return link.connect(vertx.getOrCreateContext())
                .toCompletionStage()
                .toCompletableFuture()
                .join();
    }

    private static void assertFails(Future<?> statement) {
        await().atMost(PATIENCE).until(statement::isComplete);
        assertThat(statement.cause()).isInstanceOf(ClosedConnectionException.class);
    }
}

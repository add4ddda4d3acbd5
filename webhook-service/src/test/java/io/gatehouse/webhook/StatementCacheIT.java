package io.gatehouse.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.stores.Sql;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

@QuarkusTest
class StatementCacheIT {
    private static final String LONG = "SELECT $1::integer /* " + "long ".repeat(1_000) + "*/";
    private static final String USES =
            "SELECT generic_plans + custom_plans AS uses FROM pg_prepared_statements WHERE statement = $1";

    @Inject
    Pool database;

    @Test
    void aLongStatementIsPreparedOnceForEachConnection() {
        List<Long> uses = database.withConnection(connection -> Sql.on(connection)
                        .list(LONG, row -> row.getInteger(0), 1)
                        .chain(() -> Sql.on(connection).list(LONG, row -> row.getInteger(0), 2))
                        .chain(() -> Sql.on(connection).list(USES, row -> row.getLong("uses"), LONG)))
                .await()
                .atMost(Duration.ofSeconds(30));

        assertThat(uses).containsExactly(2L);
    }
}

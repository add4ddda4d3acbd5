package io.gatehouse.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.stores.Sql;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Collections;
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

    @Test
    void aStatementOutlivesAColumnThatANewerReleaseAdds() {
        Sql sql = Sql.on(database);
        Uni<Integer> columns = sql.one("SELECT * FROM widened", Row::size);
        done(sql.change("CREATE TABLE widened AS SELECT 1 AS first"));
        assertThat(done(Uni.join().all(Collections.nCopies(20, columns)).andFailFast()))
                .containsOnly(1);

        done(sql.change("ALTER TABLE widened ADD second text"));

        assertThat(done(columns)).isEqualTo(2);
    }

    @Test
    void aTransactionThatMeetsSuchAColumnIsAnOutageAndNoFault() {
        Uni<Integer> widening = database.withTransaction(transaction -> {
            Sql sql = Sql.on(transaction);
            Uni<Integer> columns = sql.one("SELECT * FROM widened_meanwhile", Row::size);
            return sql.change("CREATE TABLE widened_meanwhile AS SELECT 1 AS first")
                    .chain(() -> columns)
                    .chain(() -> sql.change("ALTER TABLE widened_meanwhile ADD second text"))
                    .chain(() -> columns);
        });

        assertThat(done(widening.onFailure()
                        .recoverWithItem(failure -> Failures.explain(failure).status())))
                .isEqualTo(503);
    }

    private static <T> T done(Uni<T> work) {
        return work.await().atMost(Duration.ofSeconds(30));
    }
}

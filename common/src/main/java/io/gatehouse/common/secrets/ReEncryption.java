package io.gatehouse.common.secrets;

import io.gatehouse.common.async.BackgroundTask;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.arc.All;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.RowSet;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import jakarta.validation.constraints.NotNull;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Moves what this service has stored under the first key of the ring, so that an older key can be taken off it. */
@Startup
@Singleton
public class ReEncryption {

    private static final String OLD = """
            SELECT ctid::text AS address, %2$s AS sealed, %3$s AS place FROM %1$s
            WHERE split_part(%2$s, ':', 1) = ANY ($1) LIMIT 500""";

    /** Changes nothing in a row that has been written since it was read. */
    private static final String REPLACE = "UPDATE %1$s SET %2$s = $3 WHERE ctid = $1::text::tid AND %2$s = $2";

    private static final String REMAINING = "SELECT count(*) FROM %1$s WHERE split_part(%2$s, ':', 1) <> $1";

    private final List<SealedColumn> columns;
    private final Pool database;
    private final Provider<KeyRing> ring;
    private final BackgroundTask task;
    private volatile double remaining = Double.NaN;

    /** How far one column has come. */
    public record SealedStore(
            @Schema(description = "The encrypted column, as `table.column`.") @NotNull
            String name,

            @Schema(description = "The id of the key that now encrypts, at the replica that answered.") @NotNull
            String keyId,

            @Schema(description = "How many values this call moved under that key.")
            int reEncrypted,

            @Schema(description = "How many values are still under any other key.")
            long remaining) {}

    public record Progress(@NotNull List<SealedStore> stores) {}

    ReEncryption(
            @All List<SealedColumn> columns, Pool database, Provider<KeyRing> ring, Vertx vertx, MeterRegistry meters) {
        this.columns = columns;
        this.database = database;
        this.ring = ring;
        this.task = new BackgroundTask("Re-encrypting", vertx, Duration.ofMinutes(10), this::advance);
        if (!columns.isEmpty()) {
            Gauge.builder("gatehouse.secrets.stale", () -> remaining).register(meters);
        }
    }

    /** Does one batch of each column, and leaves the rest to go on in the background. */
    public Uni<Progress> advance() {
        return Multi.createFrom()
                .iterable(columns)
                .onItem()
                .transformToUniAndConcatenate(this::advance)
                .collect()
                .asList()
                .invoke(this::note)
                .map(Progress::new);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<SealedStore> advance(SealedColumn column) {
        String name = column.table() + "." + column.column();
        String current = ring.get().currentId();
        return run(OLD, column, ring.get().olderIds().toArray(String[]::new))
                .chain(rows -> replace(column, rows))
                .chain(done -> run(REMAINING, column, current)
                        .map(count -> new SealedStore(
                                name, current, done, count.iterator().next().getLong(0))));
    }

    private Uni<Integer> replace(SealedColumn column, RowSet<Row> rows) {
        // Each commits by itself, so that no row is held while another is waited for.
        return Multi.createFrom()
                .iterable(rows)
                .onItem()
                .transformToUniAndConcatenate(row -> {
                    String sealed = row.getString("sealed");
                    String place = row.getString("place");
                    String resealed = ring.get().seal(ring.get().open(sealed, place), place);
                    return run(REPLACE, column, row.getString("address"), sealed, resealed);
                })
                .collect()
                .with(Collectors.summingInt(RowSet::rowCount));
    }

    private Uni<RowSet<Row>> run(String statement, SealedColumn column, Object first, Object... more) {
        Tuple arguments = Tuple.tuple().addValue(first);
        Stream.of(more).forEach(arguments::addValue);
        return database.preparedQuery(statement.formatted(column.table(), column.column(), column.place()))
                .execute(arguments);
    }

    private void note(List<SealedStore> stores) {
        remaining = (double) stores.stream().mapToLong(SealedStore::remaining).sum();
        if (stores.stream().anyMatch(store -> store.reEncrypted() > 0 && store.remaining() > 0)) {
            task.wake();
        }
    }
}

package io.gatehouse.token.diagnostics;

import io.gatehouse.common.keys.RequestReport;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Stores each of a gateway's reports once, however often it is sent. */
@Singleton
public class RequestReports {

    /** A day more than the longest {@link Period}. */
    public static final Duration KEPT_FOR = Duration.ofDays(31);

    /** A repeat that overtakes its original waits here for the row's lock. */
    private static final String ADVANCE = """
            INSERT INTO request_reporters AS held (reporter, sequence, reported_at) VALUES ($1, $2, now())
            ON CONFLICT (reporter) DO UPDATE SET sequence = excluded.sequence, reported_at = excluded.reported_at
            WHERE held.sequence < excluded.sequence""";

    private final Pool database;
    private final RequestLog requests;
    private final RefusalLog refusals;

    RequestReports(Pool database, RequestLog requests, RefusalLog refusals) {
        this.database = database;
        this.requests = requests;
        this.refusals = refusals;
    }

    Uni<Void> store(RequestReport report) {
        return database.withTransaction(connection -> {
            Sql transaction = Sql.on(connection);
            return transaction
                    .change(ADVANCE, report.reporter(), report.sequence())
                    .chain(advanced -> advanced == 0 ? Uni.createFrom().voidItem() : add(transaction, report));
        });
    }

    private Uni<Void> add(Sql transaction, RequestReport report) {
        return requests.add(transaction, report.requests())
                .call(() -> refusals.add(transaction, report.refusals()))
                .replaceWithVoid();
    }
}

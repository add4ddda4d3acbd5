package io.gatehouse.common.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Clock;

/**
 * This service's part of each app's audit log. Each service keeps the entries for its own changes, so that they
 * commit together; the registry merges the parts when the log is read.
 */
@Singleton
public class AuditLog {

    private final Codec codec;
    private final Clock clock;

    AuditLog(Codec codec, Clock clock) {
        this.codec = codec;
        this.clock = clock;
    }

    /** Adds an entry to the Hibernate transaction in hand. The details must hold no secret. */
    public Uni<Void> add(AppId app, Cause cause, String action, Object details) {
        AuditRow row = new AuditRow(app, clock.instant(), cause, action, codec.text(details));
        return Panache.getSession().chain(session -> session.persist(row));
    }

    /** Adds an entry to a transaction of the plain client. */
    public Uni<Void> add(SqlClient transaction, AppId app, Cause cause, String action, Object details) {
        return transaction
                .preparedQuery("""
                        INSERT INTO audit_log (app_id, id, at, actor, action, reason, details)
                        VALUES ($1, $2, now(), $3, $4, $5, $6)""")
                .execute(Tuple.of(app.value(), Ids.next(), cause.actor(), action, cause.reason(), codec.text(details)))
                .replaceWithVoid();
    }

    /** The rows that the page needs, the extra one included. */
    public Uni<AuditEntry.Batch> read(AppId app, PageRequest page) {
        return Panache.withSession(() -> Panache.getSession()
                        .chain(session -> session.createSelectionQuery(
                                        "from AuditRow where appId = ?1 and id < ?2 order by id desc", AuditRow.class)
                                .setParameter(1, app.value())
                                .setParameter(2, page.before())
                                .setMaxResults(page.rowsToRead())
                                .getResultList()))
                .map(rows ->
                        new AuditEntry.Batch(rows.stream().map(this::entryOf).toList()));
    }

    private AuditEntry entryOf(AuditRow row) {
        return new AuditEntry(
                row.id, row.at, row.actor, row.action, row.reason, codec.read(row.details, ObjectNode.class));
    }
}

package io.gatehouse.webhook.events;

import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** What was addressed to an app, and may still be seen by it, in order and with no gaps. */
@Singleton
public class EventLog {

    /** Which events a reader has names for. */
    public enum View {
        NATIVE,
        PROTOCOL
    }

    private static final String READ = """
            SELECT * FROM (
                SELECT %2$s, sum(octet_length(e.data)) OVER (ORDER BY e.position %1$s) - octet_length(e.data) AS before
                FROM apps a
                CROSS JOIN LATERAL (
                    (SELECT i.position FROM inbox i
                        CROSS JOIN LATERAL (SELECT * FROM events WHERE position = i.position LIMIT 1) e
                        WHERE i.app_id = a.app_id AND i.position > #{after} AND i.position <= #{settled} AND %3$s
                        ORDER BY i.position %1$s LIMIT #{limit})
                    UNION
                    (SELECT position FROM events e
                        WHERE (audience).everyone AND a.status IN ('active', 'paused')
                            AND position > greatest(#{after}, a.log_start) AND position <= #{settled} AND %3$s
                        ORDER BY position %1$s LIMIT #{limit})
                    ORDER BY position %1$s LIMIT #{limit}) found
                CROSS JOIN LATERAL (SELECT * FROM events WHERE position = found.position LIMIT 1) e
                WHERE a.app_id = #{app}) page
            WHERE before < #{max_bytes} ORDER BY position %1$s""";

    private static final String VISIBLE = """
            e.received_at >= #{oldest} AND (e.protocol_name IS NOT NULL OR #{native})
                AND may_read(a, e.audience, e.position, #{held_to}, #{during_pause})""";
    private static final NamedSql FORWARD = NamedSql.of(READ.formatted("ASC", LoggedEvent.COLUMNS, VISIBLE));
    private static final NamedSql BACKWARD = NamedSql.of(READ.formatted("DESC", LoggedEvent.COLUMNS, VISIBLE));

    private final Sql sql;
    private final CurrentCopies copies;
    private final DeliverySettings settings;
    private final Clock clock;

    EventLog(Pool database, CurrentCopies copies, DeliverySettings settings, Clock clock) {
        this.sql = Sql.on(database);
        this.copies = copies;
        this.settings = settings;
        this.clock = clock;
    }

    public Uni<List<LoggedEvent>> after(AppId app, EventAccess access, View view, long position, int limit) {
        return read(FORWARD, app, access, view, position, limit);
    }

    /** Newest first. */
    public Uni<List<LoggedEvent>> latest(AppId app, EventAccess access, View view, int limit) {
        return read(BACKWARD, app, access, view, 0, limit);
    }

    private Uni<List<LoggedEvent>> read(
            NamedSql statement, AppId app, EventAccess access, View view, long after, long limit) {
        NamedSql page = statement
                .with("app", app)
                .with("held_to", access.capabilityArray())
                .with("during_pause", access.duringPause())
                .with("after", after)
                .with("limit", limit)
                .with("oldest", clock.instant().minus(settings.retention()))
                .with("native", view == View.NATIVE)
                .with("max_bytes", LoggedEvent.LIST_BYTES);
        return copies.leased()
                .chain(this::settledPosition)
                .chain(settled -> sql.list(page.with("settled", settled), LoggedEvent::of));
    }

    /** No event can still appear at or below this position. The order of the two reads matters. */
    private Uni<Long> settledPosition() {
        return sql.one("SELECT last_position()", row -> row.getLong(0))
                .chain(last -> sql.one("SELECT least($1::bigint, lowest_announced())", row -> row.getLong(0), last));
    }
}

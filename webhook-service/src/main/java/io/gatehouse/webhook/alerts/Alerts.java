package io.gatehouse.webhook.alerts;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.keys.CompromisedLine;
import io.gatehouse.common.keys.ExpiringKey;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.util.Map;

/** Queues an alert for each confirmed address of an app, within the app's allowance. */
@Singleton
public class Alerts {

    /** Leaks have an allowance of their own, so that a thief cannot silence one with webhooks that fail. */
    private static final String STANDING = """
            SELECT
                EXISTS (
                    SELECT FROM alert_addresses a WHERE app_id = $1 AND confirmed_at IS NOT NULL
                        AND NOT EXISTS (SELECT FROM mails WHERE address_id = a.id AND cause = $2)) AS awaited,
                (SELECT count(DISTINCT cause) FROM mails
                 WHERE app_id = $1 AND created_at > now() - interval '24 hours'
                     AND (cause LIKE 'leak %') = ($2 LIKE 'leak %')) AS raised""";

    private static final String QUEUE = """
            INSERT INTO mails (app_id, address_id, cause, subject, body)
            SELECT app_id, id, $2, $3, $4 FROM alert_addresses WHERE app_id = $1 AND confirmed_at IS NOT NULL
            ON CONFLICT DO NOTHING""";

    private static final String LAST_FOR_NOW =
            "This app has now had %d alerts in 24 hours. For a while, further ones go only to its audit log.";

    private final Pool database;
    private final Letters letters;
    private final AuditLog audit;
    private final Codec codec;
    private final int perDay;

    /** Whether some address has yet to be told, and how many alerts the app has had within a day. */
    private record Standing(boolean awaited, long raised) {}

    Alerts(Pool database, Letters letters, AuditLog audit, Codec codec, AlertSettings settings) {
        this.database = database;
        this.letters = letters;
        this.audit = audit;
        this.codec = codec;
        this.perDay = settings.perDay();
    }

    /** Takes the data of {@code token.expiring}. However often that comes, an address hears of a key once. */
    public Uni<Void> keyExpiring(String data) {
        ExpiringKey key = codec.read(data, ExpiringKey.class);
        Letter letter = letters.about(key);
        return database.withTransaction(transaction -> raise(transaction, key.appId(), "key " + key.keyId(), letter));
    }

    /** However often the report is read, an address hears of it once. */
    public Uni<Void> keyLeaked(AppId app, CompromisedLine.Report report) {
        Letter letter = letters.about(app, report);
        return database.withTransaction(transaction -> raise(transaction, app, "leak " + report.keyId(), letter));
    }

    Uni<Void> raise(SqlClient transaction, Trouble trouble) {
        return raise(transaction, trouble.queue().appId(), "trouble " + Ids.next(), letters.about(trouble));
    }

    private Uni<Void> raise(SqlClient transaction, AppId app, String cause, Letter letter) {
        Sql sql = Sql.on(transaction);
        return AlertAddresses.lock(sql, app)
                .chain(() -> sql.one(
                        STANDING, row -> new Standing(row.getBoolean("awaited"), row.getLong("raised")), app, cause))
                .chain(standing -> {
                    if (!standing.awaited()) {
                        return Uni.createFrom().voidItem();
                    }
                    if (standing.raised() >= perDay) {
                        Cause why = Cause.ofPlatform("The app has had its " + perDay + " alerts of the last 24 hours.");
                        return audit.add(transaction, app, why, "alert.withheld", Map.of("subject", letter.subject()));
                    }
                    Letter sent = standing.raised() + 1 < perDay
                            ? letter
                            : letter.withPostscript(LAST_FOR_NOW.formatted(perDay));
                    return sql.change(QUEUE, app, cause, sent.subject(), sent.body())
                            .replaceWithVoid();
                });
    }
}

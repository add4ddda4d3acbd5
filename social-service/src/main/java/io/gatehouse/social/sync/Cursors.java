package io.gatehouse.social.sync;

import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The event streams to read: how far each has been read, and which replica holds it. */
@Singleton
class Cursors {

    /** The configured stream, or else that of each PDS at which we follow an account. */
    private static final String WANTED =
            "CASE WHEN $2::text IS NULL THEN EXISTS (SELECT FROM accounts WHERE pds = source) ELSE source = $2 END";

    private static final String LEASE = "now() + interval '5 seconds'";
    private static final String TAKE = """
            WITH configured AS (INSERT INTO firehoses (source) SELECT $2::text WHERE $2 IS NOT NULL ON CONFLICT DO NOTHING)
            UPDATE firehoses SET holder = $1, held_until = %s WHERE source = ANY (ARRAY(
                SELECT source FROM firehoses WHERE held_until < now() AND %s LIMIT $3 FOR UPDATE SKIP LOCKED))
            RETURNING source, seq""".formatted(LEASE, WANTED);
    private static final String RENEW =
            "UPDATE firehoses SET held_until = %s WHERE holder = $1 AND %s AND source = ANY ($3) RETURNING source"
                    .formatted(LEASE, WANTED);
    private static final String RELEASE = """
            UPDATE firehoses SET holder = NULL, failures = CASE WHEN $3 THEN 0 ELSE failures + 1 END,
                held_until = now() + CASE WHEN $3 THEN 0 ELSE least(failures + 1, 30) END * interval '1 second'
            WHERE holder = $1 AND source = $2 RETURNING failures""";

    private final UUID holder = Ids.next();
    private final Sql sql;
    private final @Nullable String configured;

    record Cursor(String source, @Nullable Long seq) {}

    Cursors(Database database, SocialSettings settings) {
        this.sql = database.sql();
        this.configured =
                settings.firehoseUrl().map(SocialSettings.FirehoseUrl::value).orElse(null);
    }

    boolean coversEveryPds() {
        return configured != null;
    }

    /** The outbound client knows a WebSocket by the URL of its handshake. */
    String urlOf(Cursor cursor) {
        String stream = coversEveryPds()
                ? cursor.source().replaceFirst("^ws", "http")
                : cursor.source() + "/xrpc/com.atproto.sync.subscribeRepos";
        return cursor.seq() == null ? stream : stream + (stream.contains("?") ? "&" : "?") + "cursor=" + cursor.seq();
    }

    Uni<List<Cursor>> take(int most) {
        return sql.list(TAKE, row -> new Cursor(row.getString("source"), row.getLong("seq")), holder, configured, most);
    }

    /** Gives those that are still this replica's. */
    Uni<List<String>> renew(Collection<String> sources) {
        return sql.list(RENEW, row -> row.getString("source"), holder, configured, sources.toArray(String[]::new));
    }

    Uni<Integer> save(String source, @Nullable Long seq) {
        return sql.change("UPDATE firehoses SET seq = $3 WHERE holder = $1 AND source = $2", holder, source, seq);
    }

    /** Each connection in a row that did not last makes the next wait longer. Gives how many those are. */
    Uni<Integer> release(String source, boolean lasted) {
        return sql.first(RELEASE, row -> row.getInteger("failures"), holder, source, lasted)
                .map(failures -> failures.orElse(0));
    }
}

package io.gatehouse.system.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class EventLogTest {
    private final App app = Api.registerApp();
    private final Map<String, String> toApp = Map.of("audience", app.audience());

    @Test
    void pagesGiveEachEventOnceAndInOrder() {
        String cursor = Events.endOfLog(app);
        List<String> published =
                Stream.generate(() -> Events.publish(app.id(), toApp)).limit(5).toList();
        String start = "cursor=" + cursor;
        await().until(() -> Events.log(app, start).getList("events").size() == 5);

        var read = new ArrayList<String>();
        for (int size : List.of(2, 2, 1, 0)) {
            JsonPath page = Events.log(app, "limit=2&cursor=" + cursor);
            assertThat(page.getList("events")).hasSize(size);
            read.addAll(page.getList("events.id"));
            cursor = page.getString("cursor");
        }

        assertThat(read).isEqualTo(published);
        Api.withKey(app.key()).get("/api/v1/events?cursor=nonsense").then().statusCode(400);
    }

    @Test
    void aCursorSkipsNothingWhenWritersCommitOutOfOrder() throws Exception {
        String cursor = Events.endOfLog(app);
        String slow = UUID.randomUUID().toString();

        try (Connection obstacle = Stack.shared().database()) {
            holdUpTheWriterOf(slow, obstacle);
            Events.send(app.id(), Events.structured(slow, toApp));
            await("a writer that has its position, and cannot commit")
                    .until(() -> !Database.sql(
                                    "SELECT FROM pg_stat_activity WHERE wait_event = 'transactionid' AND query LIKE '%announce_writer%'")
                            .isEmpty());
            // Key events have a consumer of their own, which overtakes it.
            Api.asOperator()
                    .body(Map.of("name", "second"))
                    .post("/api/v1/apps/{id}/keys", app.id())
                    .then()
                    .statusCode(201);
            await().until(() -> !Database.sql(
                            "SELECT FROM webhook.inbox WHERE app_id = ? AND position > ?::bigint", app.id(), cursor)
                    .isEmpty());

            JsonPath meanwhile = Events.log(app, "cursor=" + cursor);
            assertThat(meanwhile.getList("events")).isEmpty();
            assertThat(meanwhile.getString("cursor")).isEqualTo(cursor);
            obstacle.rollback();
        }

        await().untilAsserted(
                        () -> assertThat(Events.log(app, "cursor=" + cursor).getList("events.type"))
                                .containsExactly(Hook.TYPE, "token.issued"));
    }

    /** An uncommitted row with the event's fingerprint makes its writer wait, to see whether it is a duplicate. */
    private static void holdUpTheWriterOf(String eventId, Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement("""
                INSERT INTO webhook.events (fingerprint, occurred_at, event_id, source, type, audience, readers, data)
                VALUES (left(encode(sha256(?), 'hex'), 32)::uuid, now(), '', '', '', '(f,{},{},{},{},)', '{}', '')""")) {
            insert.setBytes(1, (Events.SOURCE + '\0' + eventId).getBytes(UTF_8));
            insert.execute();
        }
    }
}

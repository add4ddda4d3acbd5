package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.OWNER;
import static io.gatehouse.system.social.Community.POSTS;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each test spoils the index behind the service's back, so that only the path under test can mend it. */
class FirehoseTest {
    private final Community community = Community.create("open").takingPosts().with(ANNA);

    @Test
    void theSlowRecheckFindsWhatNoHintToldOfOnEveryPage() {
        List<Map<String, Object>> writes = IntStream.range(0, 130)
                .mapToObj(n -> Map.<String, Object>of(
                        "$type",
                        "com.atproto.repo.applyWrites#create",
                        "collection",
                        POSTS,
                        "rkey",
                        "n" + n,
                        "value",
                        Map.of("n", n)))
                .toList();
        community.account().call("repo.applyWrites", Map.of("repo", community.did(), "writes", writes));
        community.settled();
        // The first is on the first page, and the second on the last.
        Database.sql("DELETE FROM social.records WHERE community_did = ? AND rkey IN ('n0', 'n99')", community.did());
        Database.sql(
                "UPDATE social.records SET rkey = 'stray' WHERE community_did = ? AND rkey = 'n50'", community.did());

        Database.sql("UPDATE social.accounts SET recheck_at = now() - interval '1 day' WHERE did = ?", community.did());

        List.of("n0", "n99", "n50").forEach(this::awaitServed);
        await().until(() -> OWNER.request().get(community.pathOfPost("stray")).statusCode() == 404);
    }

    @Test
    void aReplicaThatTakesAStreamOverGoesOnFromTheStoredCursor() {
        community.settled();
        Object source = Database.value("SELECT pds FROM social.accounts WHERE did = ?", community.did());
        Object cursor = Database.value("SELECT seq FROM social.firehoses WHERE source = ?", source);
        assertThat(cursor).isNotNull();
        postAndForget("missed");

        Database.sql(
                "UPDATE social.firehoses SET seq = ?, holder = NULL, held_until = now() WHERE source = ?",
                cursor,
                source);

        awaitServed("missed");
    }

    @Test
    void aConfiguredJetstreamIsListenedToAndNotBelieved() {
        expect(201, community.post(ANNA.request(), "kept", "Hello"));
        postAndForget("missed");
        Vertx vertx = Vertx.vertx();
        List<String> asked = new CopyOnWriteArrayList<>();
        int port = vertx.createHttpServer()
                .webSocketHandler(socket -> {
                    asked.add(socket.uri());
                    socket.writeTextMessage(deletionOf("kept", 6));
                    socket.writeTextMessage(deletionOf("missed", 7));
                })
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
        String url = "ws://127.0.0.1:" + port + "/subscribe";
        Database.sql("INSERT INTO social.firehoses (source, seq) VALUES (?, 5)", url);

        ExtraService listening = Stack.shared().start("social-service", Map.of("GATEHOUSE_SOCIAL_FIREHOSE_URL", url));
        try (listening) {
            awaitServed("missed");
            await().until(() -> Database.value("SELECT seq FROM social.firehoses WHERE source = ?", url)
                    .equals(7L));
            assertThat(asked).startsWith("/subscribe?cursor=5");
            assertThat(community.settled().eventsWith("rkey", "kept")).containsExactly("record.created");
        } finally {
            vertx.close();
        }
    }

    private String deletionOf(String rkey, long time) {
        JsonObject commit = JsonObject.of("operation", "delete", "collection", POSTS, "rkey", rkey);
        return JsonObject.of("did", community.did(), "time_us", time, "kind", "commit", "commit", commit)
                .encode();
    }

    private void postAndForget(String rkey) {
        expect(201, community.post(ANNA.request(), rkey, "Hello"));
        community.settled();
        Database.sql("DELETE FROM social.records WHERE community_did = ? AND rkey = ?", community.did(), rkey);
    }

    private void awaitServed(String rkey) {
        await(rkey).until(() -> OWNER.request().get(community.pathOfPost(rkey)).statusCode() == 200);
    }
}

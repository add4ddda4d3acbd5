package io.gatehouse.system.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Hook.Cleanup.class)
class UnrulyReceiverTest {
    private static final int HUNDRED_MEGABYTES = 100 << 20;

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();

    /** Both in one test, so that it waits out the deadline only once. */
    @Test
    void oneThatHangsOrDripsIsLeftAtTheDeadline() {
        var hungUpOn = new AtomicBoolean();
        Reply drip = exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try {
                while (true) {
                    exchange.getResponseBody().write('.');
                    exchange.getResponseBody().flush();
                    Thread.sleep(50);
                }
            } catch (IOException closed) {
                hungUpOn.set(true);
            }
        };
        receiver.replying(request -> request.uri().getPath().endsWith("/drip") ? drip : Reply.never());
        Hook hanging = oneTry(receiver.url());
        Hook dripping = oneTry(receiver.url() + "/drip");

        hanging.publish();

        JsonPath timedOut = hanging.awaitDelivery("dead_lettered");
        assertThat(timedOut.getMap("attempts[0]"))
                .containsEntry("errorKind", "timeout")
                .doesNotContainKey("statusCode");
        assertThat(timedOut.getInt("attempts[0].durationMs")).isBetween(5_000, 14_000);
        assertThat(dripping.awaitDelivery("delivered").getString("attempts[0].reply"))
                .startsWith("..");
        await().untilTrue(hungUpOn);
        assertThat(receiver.requests()).hasSize(2);
    }

    @Test
    void aHundredMegabyteAnswerIsNotRead() {
        var written = new AtomicLong();
        var ended = new AtomicBoolean();
        Hook hook = oneTry(receiver.replying((Reply) exchange -> {
                    byte[] chunk = "x".repeat(1 << 16).getBytes(UTF_8);
                    exchange.sendResponseHeaders(200, HUNDRED_MEGABYTES);
                    try {
                        while (written.addAndGet(chunk.length) <= HUNDRED_MEGABYTES) {
                            exchange.getResponseBody().write(chunk);
                        }
                    } finally {
                        ended.set(true);
                    }
                })
                .url());

        hook.publish();

        assertThat(hook.awaitDelivery("delivered").getString("attempts[0].reply"))
                .isEqualTo("x".repeat(1_024));
        await().untilTrue(ended);
        assertThat(written.get()).as("no more than the sockets' buffers hold").isLessThan(HUNDRED_MEGABYTES / 3);
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void aBinaryAnswerIsRecordedAndNotSentAgain() {
        Hook hook = Hook.of(app, receiver.replying((Reply) exchange -> {
            exchange.sendResponseHeaders(200, 4);
            exchange.getResponseBody().write(new byte[] {0, (byte) 0xff, 'o', 'k'});
        }));

        hook.publish();

        assertThat(hook.awaitDelivery("delivered").getList("attempts.reply")).containsExactly("\uFFFD\uFFFDok");
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void aRedirectIsAFailureAndIsNotFollowed() {
        Hook hook = oneTry(receiver.replying(Reply.status(307).withHeader("Location", receiver.url() + "/moved"))
                .url());

        hook.publish();

        assertThat(hook.awaitDelivery("dead_lettered").getMap("attempts[0]"))
                .containsEntry("errorKind", "redirect")
                .containsEntry("statusCode", 307);
        assertThat(receiver.requests()).hasSize(1);
    }

    @Test
    void aKeptConnectionThatIsClosedUnderUsCostsNoAttempt() {
        Set<Integer> usedConnections = ConcurrentHashMap.newKeySet();
        Hook hook = oneTry(receiver.replying((Reply) exchange -> (usedConnections.add(
                                        exchange.getRemoteAddress().getPort())
                                ? Reply.status(200)
                                : Reply.hangUp())
                        .send(exchange))
                .url());

        for (int sent = 1; sent <= 4; sent++) {
            hook.publish();
            hook.awaitCount("finished_deliveries", sent);
        }

        assertThat(hook.get("/deliveries").getList("deliveries.status")).containsOnly("delivered");
        assertThat(receiver.requests())
                .as("some went to a connection that closed")
                .hasSizeGreaterThan(4);
    }

    @Test
    void aNewConnectionThatIsClosedIsAFailure() {
        Hook hook = oneTry(receiver.replying(Reply.hangUp()).url());

        hook.publish();

        assertThat(hook.awaitDelivery("dead_lettered").getList("attempts.errorKind"))
                .containsExactly("closed");
        assertThat(receiver.requests()).hasSize(1);
    }

    private Hook oneTry(String url) {
        return Hook.of(app, url, Hook.retrying(1, 100));
    }
}

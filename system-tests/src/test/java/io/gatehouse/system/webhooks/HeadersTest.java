package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Reply;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A partner's own headers reach its receiver, and nobody else. */
@ExtendWith(Hook.Cleanup.class)
class HeadersTest {
    @AutoClose
    private final Receiver receiver = new Receiver();

    @AutoClose
    private final Receiver elsewhere = new Receiver();

    private final App app = Api.registerApp();
    private final String token = "header-token-" + UUID.randomUUID();
    private final Map<String, String> headers = Map.of("Authorization", "Bearer " + token, "X-Tenant", "7");
    private final Hook hook = Hook.of(app, receiver.url(), Map.of("headers", headers));

    @Test
    void theyAreSentAndNeverReadBackEvenIfTheReceiverRepeatsThem() {
        receiver.replying(request -> Reply.of(200, "Got " + request.header("Authorization")));
        hook.publish();

        Request delivery = receiver.awaitFirst();
        headers.forEach((name, value) -> assertThat(delivery.header(name)).isEqualTo(value));
        Signatures.assertSigned(delivery, hook.secret());
        assertThat(hook.awaitDelivery("delivered").getList("attempts.reply")).containsExactly("Got Bearer ***");
        assertThat(hook.get("").getList("webhook.headerNames")).containsExactlyInAnyOrder("Authorization", "X-Tenant");
        assertThat(hook.get("").prettify()).doesNotContain(token);
        assertThat(Database.sql("SELECT * FROM webhook.webhooks WHERE id = ?::uuid", hook.id())
                        .toString())
                .doesNotContain(token);
    }

    @Test
    void theyStayWithTheirOriginUnlessTheyAreGivenAgain() {
        hook.update(Map.of("url", receiver.url() + "/v2"));
        assertThat(test(receiver).header("X-Tenant")).isEqualTo("7");

        assertThat(hook.update(Map.of("url", elsewhere.url())).getMap("webhook"))
                .doesNotContainKey("headerNames");
        assertThat(test(elsewhere).headers()).doesNotContainKeys("Authorization", "X-Tenant");

        hook.update(Map.of("url", receiver.url(), "headers", Map.of("X-Tenant", "8")));
        Request again = test(receiver);
        assertThat(again.header("X-Tenant")).isEqualTo("8");
        assertThat(again.header("Authorization")).isNull();

        hook.update(Collections.singletonMap("headers", null));
        assertThat(test(receiver).header("X-Tenant")).isNull();
    }

    @Test
    void theyDoNotFollowAUrlThatAnOlderReleaseChanged() {
        Database.sql("UPDATE webhook.webhooks SET url = ? WHERE id = ?::uuid", elsewhere.url(), hook.id());

        assertThat(test(elsewhere).header("Authorization")).isNull();
    }

    @Test
    void aRefusalNamesItsCauseAndChangesNothing() {
        Map.<Object, String>of(
                        Map.of("Webhook-Id", "1"), "headers.Webhook-Id is a header that Gatehouse sets",
                        Map.of("Transfer-Encoding", "chunked"), "hop-by-hop",
                        Map.of("X-A", "1\r\nX-B: 2"), "no line break",
                        Collections.singletonMap("X-A", null), "headers.X-A must have a value",
                        Map.of("X-A", 7), "headers.X-A must be text",
                        List.of("X-A"), "headers must be a JSON object")
                .forEach((bad, cause) -> {
                    var fields = Map.of("url", elsewhere.url(), "events", List.of(Hook.TYPE), "headers", bad);
                    assertThat(List.of(
                                    Api.withKey(app.key()).body(fields).post("/api/v1/webhooks"),
                                    Api.withKey(app.key()).body(fields).put(hook.path())))
                            .allSatisfy(answer -> assertThat(expect(400, answer).getString("error"))
                                    .contains(cause));
                });

        assertThat(test(receiver).header("X-Tenant")).isEqualTo("7");
    }

    private Request test(Receiver at) {
        int before = at.requests().size();
        hook.post("/test", Map.of()).statusCode(200);
        return at.requests().get(before);
    }
}

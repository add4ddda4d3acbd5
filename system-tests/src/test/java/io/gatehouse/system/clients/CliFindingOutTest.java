package io.gatehouse.system.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Topics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class CliFindingOutTest {
    private final Api.App app = Api.registerApp();

    @BeforeAll
    static void theScriptKnowsTheCommand() {
        assertThat(Shell.run("./gatehouse alerts --help").output()).contains("Usage: gatehouse alerts");
    }

    @AfterEach
    void revokeTheApp() {
        Api.asOperator().delete("/api/v1/apps/" + app.id()).then().statusCode(200);
    }

    @Test
    void aMissedEventIsRecoveredAndItsFailureIsFound() {
        try (var receiver = new Receiver().replying(Reply.status(500))) {
            String event = Topics.publishEvent("badge.awarded", app.audience(), "{}");
            await().until(() ->
                    Api.withKey(app.key()).get("/api/v1/events").asString().contains(event));
            String webhook = Api.subscribe(app, receiver, "badge.awarded").id();

            assertThat(Cli.output("deliveries recover " + webhook + " --last 1h --missed --until 2999-01-01T00:00:00Z"))
                    .contains("Missed events: 1.");
            receiver.awaitFirst();
            assertThat(Cli.run("webhooks test " + webhook + " --type post.created")
                            .output())
                    .containsPattern("statusCode +500");
            assertThat(Cli.output("webhooks list --app " + app.id()))
                    .containsPattern("failing .*The receiver answered 500");
            assertThat(Cli.output("deliveries search " + app.id() + " --code 500 --event " + event))
                    .hasLineCount(2)
                    .containsPattern(webhook + " .* badge.awarded +retrying +500");
            assertThat(Cli.json("deliveries list " + webhook + " --type post.created")
                            .getList("deliveries.status"))
                    .containsExactly("dead_lettered");
        }
    }

    @Test
    void typesOfEventAreListedAndDescribed() {
        assertThat(Cli.output("events types")).containsPattern("badge.awarded +profile.read +A user earned a badge");
        assertThat(Cli.output("events describe badge.awarded")).contains("example: {", "\"helper\"", "schema: {");
    }

    @Test
    void alertAddressesAreAddedListedAndRemoved() {
        String id = Cli.json("alerts add " + app.id() + " ops@example.com").getString("alertAddress.id");
        assertThat(Cli.output("alerts list " + app.id())).containsPattern(id + " +ops@example.com +no");
        Cli.output("alerts remove " + app.id() + " " + id);
        assertThat(Cli.json("alerts list " + app.id()).getList("alertAddresses"))
                .isEmpty();
    }
}

package io.gatehouse.system.clients;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.apps.OwnedApp;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Shell;
import io.restassured.path.json.JsonPath;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class CliTeamTest {

    private final OwnedApp owned = OwnedApp.register(Map.of());
    private final String app = owned.app().id();

    @Test
    void aMemberIsInvitedPromotedAndRemoved() {
        assertThat(Shell.run("./gatehouse members --help").output()).contains("Usage: gatehouse members");
        String did = Cli.json("members invite " + app + " bob.test developer").getString("member.did");

        Cli.output("members role " + app + " " + did + " owner");

        assertThat(Cli.output("members list " + app)).containsPattern("bob.test +" + did + " +owner +invited");
        Cli.output("members remove " + app + " " + did);
        assertThat(Cli.json("members list " + app).getList("members.handle"))
                .containsExactly(owned.owner().handle());
    }

    @Test
    void aRequestForRightsIsFoundAndDeclined() {
        expect(
                200,
                owned.owner()
                        .request()
                        .body(Map.of("scopes", List.of("events.publish")))
                        .put(owned.path()));
        assertThat(Cli.output("apps list --requesting --query " + app)).contains(app);

        Cli.output("apps decline " + app + " --reason 'Not yet'");

        assertThat(Cli.json("apps list --requesting --query " + app).getList("apps"))
                .isEmpty();
    }

    @Test
    void aRotationWhoseAnswerIsLostIsRepeatedAndMadeOnce() {
        var lost = new AtomicBoolean();
        try (var proxy = new Receiver().replying(request -> {
            String answer = withKey(request.header("X-Api-Key"))
                    .header("Idempotency-Key", request.header("Idempotency-Key"))
                    .body(request.text())
                    .request(request.method(), request.uri().toString())
                    .asString();
            return lost.getAndSet(true) ? Reply.of(200, answer) : Reply.hangUp();
        })) {
            Shell.Result rotated = Cli.run(
                    "keys rotate " + app + " --json",
                    Map.of(
                            "GATEHOUSE_URL",
                            "http://127.0.0.1:" + proxy.port(),
                            "GATEHOUSE_API_KEY",
                            owned.app().key()));

            assertThat(proxy.requests()).as(rotated.output()).hasSize(2);
            Keys.worksEverywhere(JsonPath.from(rotated.output()).getString("apiKey"));
            assertThat(Keys.listOf(owned.app()).getList("keys")).hasSize(2);
        }
    }
}

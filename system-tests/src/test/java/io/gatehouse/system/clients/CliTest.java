package io.gatehouse.system.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Shell;
import io.gatehouse.testing.LocalStack;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CliTest {

    /** The script builds the jar if it is stale. */
    @BeforeAll
    static void theScriptRunsTheCli() {
        assertThat(Shell.run("./gatehouse apps --help").output()).contains("Usage: gatehouse apps");
    }

    @Test
    void anOperatorRegistersPausesAndRevokesAnApp() {
        String domain = Api.uniqueDomain();
        JsonPath registered = Cli.json("apps register $'Caf\\xc3\\xa9' " + domain + " --scopes protocol.read");
        String app = registered.getString("app.appId");
        assertThat(registered.getList("app.scopes")).containsExactly("protocol.read");

        assertThat(Cli.output("apps review " + app + " --status paused --no-reviewed --first-party"))
                .containsPattern("status +paused")
                .containsPattern("reviewed +no")
                .containsPattern("firstParty +yes");
        assertThat(Cli.output("apps oauth " + app
                        + " --public --redirect-uri https://a.example.com/x,y --redirect-uri com.example.app:/back"))
                .containsPattern("publicClient +yes")
                .containsPattern("redirectUris .*https://a.example.com/x,y.*com.example.app:/back");
        assertThat(Cli.output("apps limit " + app + " 5 2h")).isEqualTo("5 requests in 7200000 ms.\n");
        assertThat(Shell.run("./gatehouse apps list --query " + domain, Cli.environment(Map.of()))
                        .output())
                .containsPattern("APP +NAME +DOMAIN +STATUS.*\n" + app + "  Café  " + domain + "  paused ");

        Cli.output("apps revoke " + app + " --reason $'Spam\\e[2J'");
        Api.withKey(registered.getString("apiKey"))
                .post("/api/v1/apps/verify")
                .then()
                .statusCode(401);
        assertThat(Cli.output("apps audit " + app)).contains("Spam\\u001b[2J").doesNotContain("\u001b");
    }

    @Test
    void keysAreAddedRotatedListedAndRevoked() {
        Api.App app = Api.registerApp();
        JsonPath added = Cli.json("keys create " + app.id() + " ci --expires-in 30d");
        String successor = Cli.output("keys rotate " + app.id() + " --grace 1h")
                .lines()
                .toList()
                .get(1);
        Cli.output("keys revoke " + app.id() + " " + added.getString("key.keyId"));

        assertThat(Cli.json("keys list " + app.id() + " --all").getList("keys.status"))
                .containsExactly("active", "revoked", "grace");
        assertThat(Cli.output("keys list " + app.id() + " --limit 1"))
                .hasLineCount(3)
                .contains("Add --all");
        assertThat(Cli.run("apps usage " + app.id(), Map.of("GATEHOUSE_API_KEY", successor))
                        .output())
                .containsPattern("tokenAudit.freshness +current");
    }

    @Test
    void aCompromisedKeysWebhookIsPausedAndConfirmed() {
        Api.App app = Api.registerApp();
        try (var receiver = new Receiver()) {
            String webhook = Api.subscribe(app, receiver, "app.updated").id();

            assertThat(Cli.output("keys rotate " + app.id() + " --compromised")).contains("are paused");
            assertThat(Cli.output("apps webhooks " + app.id())).contains("key_compromised");
            Cli.output("apps resume " + webhook);
            assertThat(Cli.json("apps webhooks " + app.id()).getBoolean("webhooks[0].active"))
                    .isTrue();
        }
        assertFails(Cli.run("apps review " + app.id() + " --reviewed --if-version 0"), 1, "app_changed");
        assertThat(Cli.json("apps exemptions keys").getList("keys.appId")).doesNotContain(app.id());
    }

    @Test
    void aPublishedFileArrivesAsWrittenAndItsDeadLetterIsSentAgain(@TempDir Path folder) throws IOException {
        String data = "{\"z\": 1.50, \"a\": \"\\u00e9 é\"}";
        Path file =
                Files.writeString(folder.resolve("event.json"), "\uFEFF" + data + "\r\n", StandardCharsets.UTF_16LE);
        Api.App app = Api.registerApp();
        try (var receiver = new Receiver().replying(Reply.of(500, "Out of order"), Reply.status(200))) {
            String webhook = Api.subscribe(app, receiver, "member.left").id();
            String path = "/api/v1/webhooks/" + webhook;
            Api.withKey(app.key())
                    .body(Map.of("retryPolicy", Map.of("maxAttempts", 1)))
                    .put(path)
                    .then()
                    .statusCode(200);

            Cli.output(
                    "events publish member.left --subject orders/1 --audience " + app.audience() + " --file " + file);

            assertThat(receiver.awaitFirst().text()).contains(data, "\"subject\":\"orders/1\"");
            String delivery = receiver.awaitFirst().header("webhook-id");
            await().until(() ->
                    Api.withKey(app.key()).get(path + "/deliveries").asString().contains("dead_lettered"));
            assertThat(Cli.output("deliveries list " + webhook + " --status dead_lettered"))
                    .containsPattern(delivery + "  member.left +dead_lettered +1");
            assertThat(Cli.output("deliveries show " + webhook + " " + delivery))
                    .containsPattern("500 .* Out of order");
            assertThat(Cli.json("deliveries recover " + webhook + " --last 1h").getInt("count"))
                    .isOne();
            await().until(() ->
                    Api.withKey(app.key()).get(path + "/deliveries").asString().contains("\"delivered\""));
            Cli.output("deliveries replay " + webhook + " " + delivery);
            assertThat(receiver.await(3))
                    .allMatch(request -> request.header("webhook-id").equals(delivery));
        }
    }

    @Test
    void listenPrintsOnlyWhatWasSignedAndDeletesItsWebhook(@TempDir Path folder) throws Exception {
        Api.App app = Api.registerApp();
        Path printed = folder.resolve("printed");
        var listening = CompletableFuture.supplyAsync(() -> Shell.run(
                "timeout 120 " + Cli.JAR + " listen --events member.left --count 1 --json >" + printed,
                Cli.environment(Map.of("GATEHOUSE_API_KEY", app.key()))));
        String url = await().until(
                        () -> Api.withKey(app.key()).get("/api/v1/webhooks").<String>path("webhooks[0].url"),
                        Objects::nonNull);

        Api.anonymous()
                .baseUri(url)
                .header("webhook-id", "1")
                .header("webhook-timestamp", Instant.now().getEpochSecond())
                .header("webhook-signature", "v1,AAAA")
                .body("{}")
                .post()
                .then()
                .statusCode(401);
        Api.asOperator()
                .body("{\"type\": \"member.left\", \"audience\": \"%s\", \"data\": {\n\"n\": 1.50}}"
                        .formatted(app.audience()))
                .post("/api/v1/events")
                .then()
                .statusCode(202);

        assertThat(listening.get().status()).as(listening.get().output()).isZero();
        assertThat(listening.get().output()).contains("Refused a request");
        assertThat(Files.readAllLines(printed)).singleElement().asString().endsWith("\"data\":{ \"n\": 1.50}}");
        assertThat(Api.withKey(app.key()).get("/api/v1/webhooks").jsonPath().getList("webhooks"))
                .isEmpty();
    }

    @Test
    void eachKindOfFailureHasItsExitCodeAndNamesItsCause() {
        assertFails(Cli.run("apps register Name not/a/domain"), 1, "domain");
        assertFails(
                Cli.run("events publish member.left --audience public --payload '1, \"type\": 2'"),
                2,
                "not one JSON value");
        assertFails(
                Cli.run(
                        "apps list",
                        Map.of("GATEHOUSE_API_KEY", Api.registerApp().key())),
                3,
                "cannot use this route");
        assertFails(Cli.run("deliveries list 'no such?hook'"), 4, "webhook_not_found");
        assertFails(
                Cli.run(
                        "apps list --url http://127.0.0.1:" + LocalStack.freePort(),
                        Map.of("GATEHOUSE_OPERATOR_KEY", "any")),
                5,
                "Could not connect");
    }

    @Test
    void theLocalStacksKeyGoesToNoOtherAddress() {
        try (var elsewhere = new Receiver()) {
            assertFails(Cli.run("apps list --url " + elsewhere.url()), 2, "Set GATEHOUSE_OPERATOR_KEY");
            assertThat(elsewhere.requests()).isEmpty();
        }
    }

    private static void assertFails(Shell.Result result, int status, String cause) {
        assertThat(result.output()).contains(cause).doesNotContain("\tat ");
        assertThat(result.status()).as(result.output()).isEqualTo(status);
    }
}

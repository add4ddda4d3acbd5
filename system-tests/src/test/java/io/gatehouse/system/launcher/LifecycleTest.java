package io.gatehouse.system.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.equalTo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.OwnStack;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/**
 * The life of a stack that an ordinary user runs from the tarball, away from the checkout. The tests run in order and
 * build on each other, because starts are slow.
 */
@OwnStack
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LifecycleTest {

    private static final List<String> STORES = List.of("postgres", "redis", "kafka");
    private static final List<String> SERVICES =
            List.of("token-service-1", "registry-service-1", "webhook-service-1", "auth-gateway-1");

    private static final String AS_ORDINARY_USER =
            System.getProperty("user.name").equals("root")
                    ? "setpriv --reuid=nobody --regid=65534 --clear-groups "
                    : "";

    @TempDir
    static Path folder;

    private final Stack stack = new Stack(data());

    @BeforeAll
    static void unpack() {
        Shell.Result result = Shell.run("""
        set -e
        ./gatehouse dist "$HERE"
        cd "$HERE"
        tar -xzf gatehouse-*.tar.gz --strip-components=1
        if ((EUID == 0)); then chown -R nobody .; fi""", Map.of("HERE", folder.toString()));
        assertThat(result.status()).as(result.output()).isZero();
    }

    @AfterAll
    static void stop() {
        succeed("down");
    }

    @Test
    @Order(1)
    void demoStartsAStackAndDoesTheMainJob() {
        assertThat(succeed("demo --port 0"))
                .containsSubsequence(
                        "Gatehouse is ready at " + stack.url(),
                        "/register -> 201",
                        "/verify -> 200",
                        "/webhooks -> 201",
                        "on gatehouse.events.v1",
                        "Checked: X-Webhook-Signature matches",
                        "Checked: webhook-signature (Standard Webhooks) matches",
                        "/rotate-key -> 200",
                        "/verify -> 401",
                        "/revoke -> 200",
                        "/verify -> 401",
                        "What to try next");
        assertThat(succeed("status")).contains(STORES).contains(SERVICES);
        assertThat(processes())
                .noneMatch(process -> process.info().user().orElseThrow().equals("root"));
    }

    @Test
    @Order(2)
    void theOperatorsCommandsAreInTheTarballToo() {
        assertThat(succeed("apps list")).contains("Demo app");
    }

    @Test
    @Order(2)
    void theBillOfMaterialsListsEveryLibraryInTheTarball() throws IOException {
        JsonNode bill =
                new ObjectMapper().readTree(folder.resolve("sbom.cdx.json").toFile());
        List<String> listed = bill.path("components")
                .valueStream()
                .map(part ->
                        part.path("name").asText() + "-" + part.path("version").asText())
                .toList();

        assertThat(bill.path("bomFormat").asText()).isEqualTo("CycloneDX");
        assertThat(listed).noneMatch(library -> library.contains("junit"));
        assertThat(Shell.run(
                                "cd \"$HERE\" && ls launcher/lib/*.jar services/*/lib/*/*.jar",
                                Map.of("HERE", folder.toString()))
                        .output()
                        .lines())
                .hasSizeGreaterThan(100)
                .allMatch(jar -> listed.stream().anyMatch(jar::contains));
    }

    @Test
    @Order(2)
    void upOnARunningStackChangesNothing() {
        long gateway = stack.pid("auth-gateway-1");

        assertThat(succeed("up --detach --port " + stack.port(0))).contains("already running at " + stack.url());
        Shell.Result other = gatehouse("up --detach --replicas 2 --port " + stack.port(0));

        assertThat(other.status()).isOne();
        assertThat(other.output()).contains("already running, with other options");
        assertThat(stack.pid("auth-gateway-1")).isEqualTo(gateway);
    }

    @Test
    @Order(3)
    void appsKeysAndPendingDeliveriesSurviveDownAndUp() {
        App app = Api.registerApp(stack, Map.of("name", "Survivor"));
        try (var receiver = new Receiver().replying(Reply.status(503))) {
            publishTo(app, receiver);
            String delivery = receiver.awaitFirst().header("webhook-id");
            List<ProcessHandle> before = processes();

            succeed("down");
            assertGone(before);
            int failures = receiver.requests().size();
            receiver.replying(Reply.status(200));
            succeed("up --detach --without-social --port " + stack.port(0));

            Api.withKey(stack, app.key()).post("/api/v1/apps/verify").then().body("app.name", equalTo("Survivor"));
            assertThat(receiver.await(failures + 1).get(failures).header("webhook-id"))
                    .isEqualTo(delivery);
        }
    }

    @Test
    @Order(4)
    void upCleansUpAfterALauncherThatWasKilled() {
        List<ProcessHandle> orphans = processes();
        ProcessHandle launcher = process("launcher");
        launcher.destroyForcibly();
        await().until(() -> isGone(launcher));
        assertThat(gatehouse("status").output()).contains("The launcher is gone");

        String output = succeed("up --detach --stores-only --port " + stack.port(0));

        assertThat(output).contains("left behind", "The stores are ready");
        assertGone(orphans);
    }

    @Test
    @Order(5)
    void aStoreThatDiesIsRestartedWithItsData() {
        try (Jedis redis = stack.redis()) {
            redis.set("kept", "yes");
        }

        stack.restart("postgres", "redis", "kafka");

        try (Jedis redis = stack.redis()) {
            assertThat(redis.get("kept")).isEqualTo("yes");
        }
        assertThat(succeed("logs launcher")).contains("kafka exited with status 137; restarting it.");
        succeed("status");
    }

    private void publishTo(App app, Receiver receiver) {
        var soon = Map.of("maxAttempts", 20, "backoffMs", 1000, "maxBackoffMs", 5000);
        Api.withKey(stack, app.key())
                .body(Map.of("url", receiver.url(), "events", List.of("member.joined"), "retryPolicy", soon))
                .post("/api/v1/webhooks")
                .then()
                .statusCode(201);
        Api.asOperator(stack)
                .body(Map.of("type", "member.joined", "audience", app.audience(), "data", Map.of()))
                .post("/api/v1/events")
                .then()
                .statusCode(202);
    }

    private List<ProcessHandle> processes() {
        return Stream.concat(STORES.stream(), SERVICES.stream())
                .map(this::process)
                .toList();
    }

    private ProcessHandle process(String name) {
        return ProcessHandle.of(stack.pid(name)).orElseThrow();
    }

    private static void assertGone(List<ProcessHandle> processes) {
        assertThat(processes).allMatch(LifecycleTest::isGone);
    }

    /** A dead process that nobody has reaped yet still counts as alive, but it has no command. */
    private static boolean isGone(ProcessHandle process) {
        return process.info().commandLine().isEmpty();
    }

    private static Path data() {
        return folder.resolve("a folder with spaces");
    }

    private static String succeed(String arguments) {
        Shell.Result result = gatehouse(arguments);
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }

    private static Shell.Result gatehouse(String arguments) {
        return Shell.run(
                "cd \"$HOME\" && " + AS_ORDINARY_USER + "bin/gatehouse " + arguments + " --data \"$DATA\"",
                Map.of(
                        "HOME",
                        folder.toString(),
                        "XDG_CACHE_HOME",
                        "",
                        "DATA",
                        data().toString(),
                        "GATEHOUSE_JAVA_OPTIONS",
                        // This user has a cache of their own, and archiving would take the cores from other tests.
                        "-XX:TieredStopAtLevel=1 -Xshare:auto"));
    }
}

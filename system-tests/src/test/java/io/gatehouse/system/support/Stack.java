package io.gatehouse.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;

/** A running stack: its addresses, and its processes by name, such as {@code redis} or {@code token-service-2}. */
public final class Stack extends LocalStack {

    private static final Stack SHARED = new Stack(configuredFolder());

    private static final Map<String, String> SHORT_NAME_OF_SERVICE = Map.of(
            "auth-gateway", "GATEWAY",
            "registry-service", "REGISTRY",
            "token-service", "TOKEN",
            "webhook-service", "WEBHOOK",
            "social-service", "SOCIAL");

    private static final Map<String, String> GAUGE_OF_STORE =
            Map.of("postgres", "gatehouse_database_up", "redis", "gatehouse_redis_up", "kafka", "gatehouse_kafka_up");

    /** Ends an outage, without a checked exception. */
    public interface Outage extends AutoCloseable {
        @Override
        void close();
    }

    public Stack(Path folder) {
        super(folder);
    }

    /** The stack that all tests share. A test must leave it as healthy as it found it. */
    public static Stack shared() {
        if (!SHARED.isRunning()) {
            throw new IllegalStateException(NONE_RUNNING);
        }
        return SHARED;
    }

    public String url() {
        return env("GATEHOUSE_URL");
    }

    public List<String> gatewayUrls() {
        return urls("GATEHOUSE_URLS");
    }

    public String internalUrl() {
        return env("GATEHOUSE_INTERNAL_URL");
    }

    /** A list from the {@code env} file, such as {@code GATEHOUSE_TOKEN_URLS}. */
    public List<String> urls(String name) {
        return List.of(env(name).split(",", -1));
    }

    /** Of every replica of the services that this stack runs. */
    public List<String> managementUrls() {
        return SHORT_NAME_OF_SERVICE.entrySet().stream()
                .filter(service -> Files.exists(folder().resolve("run/" + service.getKey() + "-1.pid")))
                .flatMap(service -> urls("GATEHOUSE_" + service.getValue() + "_MANAGEMENT_URLS").stream())
                .toList();
    }

    /** The port that {@code stack.env} calls {@code ${PORT+offset}}. */
    public int port(int offset) {
        return URI.create(url()).getPort() + offset;
    }

    public long pid(String process) {
        return Long.parseLong(read("run/" + process + ".pid").strip());
    }

    public String log(String process) {
        return read("logs/" + process + ".log");
    }

    /** Kills processes as {@code kill -9} does. The launcher restarts them: see {@link #awaitReady}. */
    public void kill(String... processes) {
        end("KILL", processes);
    }

    /** The same with SIGTERM, which lets them finish their work. */
    public void terminate(String... processes) {
        end("TERM", processes);
    }

    /** Kills processes, and keeps the launcher from restarting anything until the result is closed. */
    public Outage keepDown(String... processes) {
        long launcher = pid("launcher");
        signal("STOP", launcher);
        Stream.of(processes).forEach(process -> signal("KILL", pid(process)));
        return () -> {
            signal("CONT", launcher);
            awaitReady(processes);
        };
    }

    /** Kills processes, and waits until their successors are ready. */
    public void restart(String... processes) {
        kill(processes);
        awaitReady(processes);
    }

    public void awaitReady(String... processes) {
        for (String process : processes) {
            await(process + " is ready")
                    .atMost(Defaults.START_LIMIT)
                    .ignoreExceptions()
                    .until(() -> Readiness.of(this, process));
            awaitGauges(process, 1);
        }
    }

    /** Suspends a process and its children until the result is closed. Connections to it hang meanwhile. */
    public Outage freeze(String process) {
        ProcessHandle parent = ProcessHandle.of(pid(process)).orElseThrow();
        signal("STOP", parent.pid());
        String children =
                parent.descendants().map(child -> String.valueOf(child.pid())).collect(Collectors.joining(" "));
        // A child may end at any moment, so only the parent's signal has to arrive.
        Shell.run("kill -STOP " + children);
        return () -> {
            Shell.run("kill -CONT " + children);
            signal("CONT", parent.pid());
            awaitGauges(process, 1);
        };
    }

    /** Makes PostgreSQL or Redis refuse writes, as a demoted primary does, and leaves its connections open. */
    public Outage demote(String store) {
        Consumer<Boolean> readOnly = store.equals("redis") ? this::makeRedisReadOnly : this::makePostgresReadOnly;
        readOnly.accept(true);
        return () -> {
            readOnly.accept(false);
            awaitGauges(store, 1);
        };
    }

    /** Waits until every service that uses this store has found it to be away. */
    public void awaitMissed(String store) {
        awaitGauges(store, 0);
    }

    /** Starts one more process of a packaged service on this stack's stores, with some settings changed. */
    public ExtraService start(String service, Map<String, String> changes) {
        return ExtraService.launch(this, service, changes).awaitReady();
    }

    private void makePostgresReadOnly(boolean readOnly) {
        Database.sql(this, "ALTER SYSTEM SET default_transaction_read_only = " + readOnly);
        Database.sql(this, "SELECT pg_reload_conf()");
    }

    /** Nothing listens at +71, so the replica keeps its data. */
    private void makeRedisReadOnly(boolean readOnly) {
        try (Jedis redis = redis()) {
            var unused = readOnly ? redis.replicaof("127.0.0.1", port(71)) : redis.replicaofNoOne();
        }
    }

    /** Does nothing for a process that is no store, or on a stack of stores alone. */
    private void awaitGauges(String process, int value) {
        String gauge = GAUGE_OF_STORE.get(process);
        if (gauge != null && !managementUrls().isEmpty()) {
            await(gauge + " is " + value + " everywhere")
                    .ignoreExceptions()
                    .untilAsserted(() -> assertThat(Metrics.ofAll(this).series())
                            .filteredOn(line -> line.startsWith(gauge))
                            .isNotEmpty()
                            .allMatch(line -> line.endsWith(" " + value + ".0")));
        }
    }

    private void end(String signal, String... processes) {
        Map<String, Long> pids = Stream.of(processes).collect(Collectors.toMap(process -> process, this::pid));
        pids.values().forEach(pid -> signal(signal, pid));
        pids.forEach((process, pid) -> await(process + " is restarted").until(() -> pid(process) != pid));
    }

    private static void signal(String name, long pid) {
        Shell.Result result = Shell.run("kill -" + name + " " + pid);
        assertThat(result.status()).as(result.output()).isZero();
    }

    private String read(String file) {
        try {
            return Files.readString(folder().resolve(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

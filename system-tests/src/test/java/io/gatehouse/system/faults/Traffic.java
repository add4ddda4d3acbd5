package io.gatehouse.system.faults;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** A partner and an operator who keep working, and who note every promise that is made to them. */
final class Traffic implements AutoCloseable {

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long PAUSE_MILLIS = 150;

    /** A status of 0 stands for a broken connection. */
    record Failure(String what, int status, long beganNanos, long millis) {}

    private interface Task {
        void run() throws Failed, IOException, InterruptedException;
    }

    private static final class Failed extends Exception {}

    private final SignedInUser user = SignedInUser.newcomer();
    private final Api.App app = Api.registerApp();
    private final Receiver receiver = new Receiver();
    private final Balancer balancer;
    private final String operatorKey;
    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(6);

    private final Map<String, Long> lastSuccessBegan = new ConcurrentHashMap<>();
    private final List<Failure> failures = new CopyOnWriteArrayList<>();
    private final Queue<String> wrongs = new ConcurrentLinkedQueue<>();
    private final List<String> revokedKeys = new CopyOnWriteArrayList<>();

    /** The ids of accepted events, and of revoked keys and posts, whose events go by the outbox. */
    private final Queue<String> owed = new ConcurrentLinkedQueue<>();

    /** A key whose revocation has yet to succeed. */
    private JsonNode doomed;

    Traffic(Stack stack, Balancer balancer) {
        this.balancer = balancer;
        this.operatorKey = stack.env("GATEHOUSE_OPERATOR_KEY");
        Api.subscribe(app, receiver, "member.joined", "token.revoked", "post.created");
        Consents.grant(app, user);
        repeat("check a live key", () -> verify(app.key(), 200));
        repeat("check a dead key", this::verifyDeadKey);
        repeat("publish", this::publish);
        repeat("revoke", this::revoke);
        repeat("read the app", () -> asOperator("GET", "/api/v1/apps/" + app.id(), "", 200));
        repeat("post for a user", this::post);
        awaitSuccesses();
    }

    /** Waits until every kind of work has succeeded in an attempt that began after this call. */
    void awaitSuccesses() {
        long now = System.nanoTime();
        await().atMost(Duration.ofSeconds(90))
                .untilAsserted(() -> assertThat(lastSuccessBegan)
                        .as("with these wrong answers: %s", wrongs)
                        .allSatisfy((task, began) ->
                                assertThat(began - now).as(task).isPositive()));
    }

    List<Failure> failures() {
        return List.copyOf(failures);
    }

    /** Those whose request began after this moment. */
    List<Failure> failuresSince(long nanos) {
        return failures.stream()
                .filter(failure -> failure.beganNanos() - nanos > 0)
                .toList();
    }

    /** Stops, and checks that every answer was right or a 503, and that all that was accepted arrives. */
    void assertPromisesKept() throws InterruptedException {
        threads.shutdown();
        assertThat(threads.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        assertThat(wrongs).isEmpty();
        assertThat(revokedKeys).isNotEmpty();
        await().atMost(Duration.ofSeconds(90)).untilAsserted(() -> {
            String delivered =
                    receiver.requests().stream().map(Receiver.Request::text).collect(joining());
            assertThat(owed)
                    .as("not delivered")
                    .filteredOn(id -> !delivered.contains(id))
                    .isEmpty();
        });
        System.out.printf(
                "%d events were accepted and delivered, and %d revoked keys stayed dead.%n",
                owed.size(), revokedKeys.size());
    }

    @Override
    public void close() {
        threads.shutdownNow();
        receiver.close();
    }

    private void publish() throws Failed, IOException, InterruptedException {
        String event = "{\"type\":\"member.joined\",\"audience\":\"%s\",\"data\":{}}".formatted(app.audience());
        owed.add(asOperator("POST", "/api/v1/events", event, 202).path("id").asText());
    }

    /** Through a guarded route to social-service, whose event goes by its outbox. */
    private void post() throws Failed, IOException, InterruptedException {
        Map<String, String> headers = Map.of("X-Api-Key", app.key(), "X-Acting-User", user.id());
        owed.add(JSON.readTree(call("POST", "/api/v1/social/posts", headers, "{\"text\":\"Still here\"}", 201))
                .requiredAt("/post/id")
                .asText());
    }

    /** The key is used first, so that its decision is cached when it is revoked. */
    private void revoke() throws Failed, IOException, InterruptedException {
        String keys = "/api/v1/apps/" + app.id() + "/keys";
        if (doomed == null) {
            doomed = asOperator("POST", keys, "{\"name\":\"doomed\"}", 201);
            verify(doomed.path("apiKey").asText(), 200);
        }
        String id = doomed.at("/key/keyId").asText();
        String key = doomed.path("apiKey").asText();
        asOperator("DELETE", keys + "/" + id, "", 200);
        doomed = null;
        owed.add(id);
        revokedKeys.add(key);
        verify(key, 401);
    }

    /** One of the last few that were revoked, and one that never existed, which only PostgreSQL can tell. */
    private void verifyDeadKey() throws Failed, IOException, InterruptedException {
        int count = revokedKeys.size();
        if (count > 0) {
            verify(revokedKeys.get(ThreadLocalRandom.current().nextInt(Math.max(0, count - 5), count)), 401);
        }
        verify("osc_" + UUID.randomUUID().toString().replace("-", "").repeat(2), 401);
    }

    private void verify(String key, int expected) throws Failed, IOException, InterruptedException {
        call("POST", "/api/v1/apps/verify", Map.of("X-Api-Key", key), "", expected);
    }

    private JsonNode asOperator(String method, String path, String body, int expected)
            throws Failed, IOException, InterruptedException {
        return JSON.readTree(call(method, path, Map.of("X-Operator-Key", operatorKey), body, expected));
    }

    private String call(String method, String path, Map<String, String> headers, String body, int expected)
            throws Failed, InterruptedException {
        String what = method + " " + path;
        long began = System.nanoTime();
        int status = 0;
        try {
            HttpResponse<String> answer = balancer.send(method, path, headers, body);
            status = answer.statusCode();
            if (status == expected) {
                return answer.body();
            }
            if (status != 503 || answer.headers().firstValue("Retry-After").isEmpty()) {
                wrongs.add("%s answered %d, not %d: %s".formatted(what, status, expected, answer.body()));
            }
        } catch (HttpTimeoutException hung) {
            wrongs.add(what + " got no answer");
        } catch (IOException broken) {
            what += " " + broken;
        }
        failures.add(new Failure(what, status, began, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began)));
        throw new Failed();
    }

    private void repeat(String name, Task task) {
        lastSuccessBegan.put(name, System.nanoTime());
        var unused = threads.scheduleWithFixedDelay(() -> attempt(name, task), 0, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void attempt(String name, Task task) {
        long began = System.nanoTime();
        try {
            task.run();
            lastSuccessBegan.put(name, began);
        } catch (Failed noted) {
            // The next turn tries again.
        } catch (IOException | InterruptedException | RuntimeException unexpected) {
            wrongs.add(name + ": " + unexpected);
        }
    }
}

package io.gatehouse.system.faults;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Stack;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Faults on the shared stack, one at a time and under traffic. After each, all work must succeed again. */
final class Drill implements AutoCloseable {

    static final List<String> STORES = List.of("postgres", "redis", "kafka");
    static final List<String> SERVICES =
            List.of("auth-gateway", "registry-service", "token-service", "webhook-service", "social-service");

    /** The shortest time for which any call waits for a store. */
    private static final Duration SHORTEST_DEADLINE = Duration.ofSeconds(2);

    private final Stack stack = Stack.shared();
    private final Balancer balancer = new Balancer(stack.gatewayUrls());
    private final Traffic traffic = new Traffic(stack, balancer);

    /** As {@code kill -9} does. A gateway's own clients lose their connections. */
    void kill(int replica, List<String> services) {
        boolean gateway = services.contains("auth-gateway");
        List<Traffic.Failure> failures =
                during("kill -9 " + services + " " + replica, () -> stack.restart(named(services, replica)));
        assertThat(failures).allMatch(failure -> gateway || failure.status() == 503);
    }

    /** As Kubernetes does: the balancer stops sending to a replica, and the replica gets SIGTERM. */
    void restartInGoodOrder(int replica, List<String> services) {
        List<Traffic.Failure> failures = during("restart " + services + " " + replica, () -> {
            Stack.Outage withdrawn = balancer.withdraw(replica);
            try (withdrawn) {
                stack.terminate(named(services, replica));
                stack.awaitReady(named(services, replica));
            }
        });
        assertThat(failures).isEmpty();
    }

    void restartStore(String store) {
        survive("kill -9 " + store, () -> stack.restart(store));
    }

    void freezeStore(String store, Duration atLeast) {
        survive("freeze " + store, () -> suffer(store, stack.freeze(store), atLeast));
    }

    void stopStore(String store, Duration atLeast) {
        survive("stop " + store, () -> suffer(store, stack.keepDown(store), atLeast));
    }

    void assertPromisesKept() throws InterruptedException {
        traffic.assertPromisesKept();
        assertThat(everyReplica())
                .as("replicas that logged the pool's stale timers")
                .noneMatch(replica -> stack.log(replica).contains("Result is already complete"));
    }

    @Override
    public void close() {
        traffic.close();
    }

    /** Lasts until requests have been refused since the store was missed. They must not have waited for a deadline. */
    private void suffer(String store, Stack.Outage outage, Duration atLeast) {
        try (outage) {
            stack.awaitMissed(store);
            long missed = System.nanoTime();
            await().during(atLeast)
                    .atMost(atLeast.plusSeconds(30))
                    .until(() -> traffic.failuresSince(missed).size() >= 7);
            List<Long> waits = traffic.failuresSince(missed).stream()
                    .map(Traffic.Failure::millis)
                    .sorted()
                    .toList();
            long median = waits.get(waits.size() / 2);
            System.out.printf(
                    "Once %s was missed, %d requests failed: the median after %d ms, the slowest after %d ms.%n",
                    store, waits.size(), median, waits.get(waits.size() - 1));
            assertThat(Duration.ofMillis(median)).isLessThan(SHORTEST_DEADLINE);
            assertEveryServiceIsLive();
        }
    }

    private void survive(String name, Runnable fault) {
        List<Long> before = processIds();
        assertThat(during(name, fault)).allMatch(failure -> failure.status() == 503);
        assertEveryServiceIsLive();
        assertThat(processIds()).as("no service was restarted").isEqualTo(before);
    }

    private List<Traffic.Failure> during(String name, Runnable fault) {
        int before = traffic.failures().size();
        fault.run();
        long ended = System.nanoTime();
        traffic.awaitSuccesses();
        List<Traffic.Failure> failures =
                traffic.failures().stream().skip(before).toList();
        System.out.printf(
                "%s: %d requests failed, the slowest after %d ms; all was well %d ms after the fault.%n",
                name,
                failures.size(),
                failures.stream().mapToLong(Traffic.Failure::millis).max().orElse(0),
                TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - ended));
        return failures;
    }

    private void assertEveryServiceIsLive() {
        stack.managementUrls()
                .forEach(url -> given().get(url + "/health/live").then().statusCode(200));
    }

    private List<Long> processIds() {
        return everyReplica().map(stack::pid).toList();
    }

    private static Stream<String> everyReplica() {
        return Stream.of(1, 2).flatMap(replica -> Stream.of(named(SERVICES, replica)));
    }

    private static String[] named(List<String> services, int replica) {
        return services.stream().map(service -> service + "-" + replica).toArray(String[]::new);
    }
}

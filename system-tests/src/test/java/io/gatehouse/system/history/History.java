package io.gatehouse.system.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.awaitility.core.ConditionTimeoutException;

/**
 * Partners take random steps while the stack suffers random faults, and every answer and delivery is held to their
 * models. The seed fixes each partner's choices and the faults, but not how they interleave.
 */
final class History implements AutoCloseable {
    private static final int PARTNERS = 6;
    private static final long PAUSE_MILLIS = 60;
    private static final long PAUSE_AFTER_FAILURE_MILLIS = 400;

    private final long seed = Long.getLong("seed", new Random().nextLong());
    private final Stack stack = Stack.shared();
    private final Calls calls = new Calls(stack);
    private final Receiver receiver = new Receiver();
    private final Receiver whoAmI = new Receiver(stack.port(85));
    private final Queue<Partner> partners = new ConcurrentLinkedQueue<>();
    private final Map<String, Integer> steps = new ConcurrentHashMap<>();
    private final AtomicInteger unanswered = new AtomicInteger();
    private volatile boolean stopping;

    /** Runs every kind of fault at least once, and goes on until this many steps have been answered. */
    void run(int answeredSteps) throws Exception {
        System.out.printf("A history with -Dseed=%d%n", seed);
        ExecutorService threads = Executors.newFixedThreadPool(PARTNERS);
        var seeds = new Random(seed);
        var working = seeds.longs(PARTNERS)
                .mapToObj(own -> threads.submit(() -> work(new Random(own))))
                .toList();
        try {
            await().until(() -> answered() > 10 * PARTNERS);
            do {
                strikeWithEach(seeds);
            } while (answered() < answeredSteps && working.stream().noneMatch(partner -> partner.isDone()));
        } finally {
            stopping = true;
            threads.shutdown();
        }
        for (var partner : working) {
            partner.get();
        }
        List<String> findings = findings();
        System.out.printf(
                "%d steps were answered, %s, and %d were not. %d deliveries arrived. Findings: %s%n",
                answered(),
                new TreeMap<>(steps),
                unanswered.get(),
                receiver.requests().size(),
                findings.stream()
                        .collect(Collectors.groupingBy(finding -> finding.split(":", 2)[0], Collectors.counting())));
        assertThat(findings).as("with -Dseed=%d", seed).isEmpty();
        assertThat(steps).containsKeys("grant", "withdrawal", "rotation", "event", "key check");
        assertThat(receiver.requests()).isNotEmpty();
    }

    @Override
    public void close() {
        for (Partner partner : partners) {
            await().ignoreExceptions().untilAsserted(partner::unsubscribe);
        }
        receiver.close();
        whoAmI.close();
    }

    private void strikeWithEach(Random random) throws InterruptedException {
        List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
        Collections.shuffle(faults, random);
        for (Fault fault : faults) {
            System.out.printf("%s: %s, after %d steps%n", fault, fault.strike(stack, random), answered());
            int recovered = answered() + 10 * PARTNERS;
            await("steps are answered again").atMost(Duration.ofSeconds(90)).until(() -> answered() > recovered);
        }
    }

    private Partner work(Random random) throws InterruptedException {
        Partner partner = null;
        while (!stopping) {
            try {
                if (partner == null || partner.isInDoubt()) {
                    partner = new Partner(calls, random, receiver.url());
                    partners.add(partner);
                }
                steps.merge(partner.step(), 1, Integer::sum);
                Thread.sleep(PAUSE_MILLIS);
            } catch (Calls.Unanswered failure) {
                unanswered.incrementAndGet();
                Thread.sleep(PAUSE_AFTER_FAILURE_MILLIS);
            }
        }
        return partner;
    }

    private List<String> findings() {
        try {
            await().atMost(Duration.ofSeconds(90))
                    .pollInterval(Duration.ofSeconds(1))
                    .ignoreExceptions()
                    .until(this::hasSettled);
        } catch (ConditionTimeoutException notAll) {
            // The findings say which.
        }
        List<String> findings = new ArrayList<>(calls.findings);
        Map<String, List<Receiver.Request>> delivered = deliveredByApp();
        for (Partner partner : partners) {
            List<Receiver.Request> requests = delivered.getOrDefault(partner.id, List.of());
            findings.addAll(partner.model.undelivered(idsOf(requests)));
            requests.forEach(request ->
                    partner.model.judge(idOf(request), request.receivedAt()).ifPresent(findings::add));
        }
        return findings;
    }

    /** All that is owed has come, and nothing is left that could wrongly come. */
    private boolean hasSettled() throws Exception {
        for (Partner partner : partners) {
            partner.resumeIfPaused();
        }
        boolean drained = Topics.lag("webhook-service") == 0
                && Database.sql(
                                "SELECT FROM webhook.pending_deliveries JOIN webhook.webhooks w ON w.id = webhook_id WHERE url LIKE ?",
                                receiver.url() + "/%")
                        .isEmpty();
        Map<String, List<Receiver.Request>> delivered = deliveredByApp();
        return drained
                && partners.stream()
                        .allMatch(partner -> partner.model
                                .undelivered(idsOf(delivered.getOrDefault(partner.id, List.of())))
                                .isEmpty());
    }

    private Map<String, List<Receiver.Request>> deliveredByApp() {
        return receiver.requests().stream()
                .collect(
                        Collectors.groupingBy(request -> request.uri().getPath().substring("/hook/".length())));
    }

    private int answered() {
        return steps.values().stream().mapToInt(count -> count).sum();
    }

    private static Set<String> idsOf(List<Receiver.Request> requests) {
        return requests.stream().map(History::idOf).collect(Collectors.toSet());
    }

    private static String idOf(Receiver.Request request) {
        return new JsonObject(request.text()).getString("id");
    }
}

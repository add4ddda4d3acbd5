package io.gatehouse.common.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.common.errors.ApiException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The rules, against a store that does as it is told. The fault suite freezes the real ones. */
class StoreMonitorTest {
    private final Vertx vertx = Vertx.vertx();
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final AtomicInteger probes = new AtomicInteger();
    private final AtomicInteger silences = new AtomicInteger();
    private volatile Supplier<Future<?>> store = Future::succeededFuture;

    @AfterEach
    void close() {
        vertx.close();
    }

    @Test
    void silenceFailsTheCallsThatWaitAndMakesNoNewOnes() {
        StoreMonitor monitor = started();
        awaitGauge(1);
        Future<String> waiting = monitor.guard(() -> Promise.<String>promise().future());

        store = () -> Promise.promise().future();
        await().until(() -> waiting.failed() && silences.get() > 0);

        var made = new AtomicInteger();
        Future<Integer> later = monitor.guard(() -> Future.succeededFuture(made.incrementAndGet()));
        assertThat(List.of(waiting.cause(), later.cause())).allSatisfy(failure -> {
            assertThat(((ApiException) failure).status()).isEqualTo(503);
            assertThat(((ApiException) failure).sentence()).startsWith("The store is not available");
        });
        assertThat(made).hasValue(0);
        awaitGauge(0);
    }

    @Test
    void aLaterProbeEndsTheSilenceThoughTheFirstIsNeverAnswered() {
        StoreMonitor monitor = started();
        awaitGauge(1);
        store = () -> Promise.promise().future();
        await().until(monitor::isSilent);

        store = Future::succeededFuture;

        awaitGauge(1);
        assertThat(monitor.guard(() -> Future.succeededFuture("through")).result())
                .isEqualTo("through");
    }

    @Test
    void oneLostProbeIsNoSilence() {
        started();
        awaitGauge(1);

        int lost = probes.get() + 3;
        store = () -> probes.get() == lost ? Promise.promise().future() : Future.succeededFuture();
        await().until(() -> probes.get() > lost + 20);

        assertThat(silences).hasValue(0);
    }

    @Test
    void aStoreThatRefusesProbesIsDownButStillCalled() {
        StoreMonitor monitor = started();
        awaitGauge(1);

        store = () -> Future.failedFuture("too many connections");
        awaitGauge(0);
        awaitProbes(20);

        assertThat(monitor.isSilent()).isFalse();
        assertThat(silences).hasValue(0);
    }

    @Test
    void aStoreThatTakesNoWritesIsNotCalledUntilItDoes() {
        StoreMonitor monitor = started();
        awaitGauge(1);

        store = () -> Future.failedFuture(new StoreMonitor.Unwritable("READONLY"));
        awaitGauge(0);
        assertThat(monitor.guard(Future::succeededFuture).failed()).isTrue();

        store = Future::succeededFuture;
        awaitGauge(1);
        assertThat(monitor.guard(Future::succeededFuture).succeeded()).isTrue();
    }

    @Test
    void aSlowFirstAnswerIsNoSilence() {
        store = () -> Promise.promise().future();
        StoreMonitor monitor = started();

        awaitProbes(4);

        assertThat(monitor.isSilent()).isFalse();
    }

    private StoreMonitor started() {
        Supplier<Future<?>> probe = () -> {
            probes.incrementAndGet();
            return store.get();
        };
        return new StoreMonitor("The store", vertx, Duration.ofMillis(10), probe, silences::incrementAndGet)
                .reportedAs("up", meters);
    }

    private void awaitGauge(double value) {
        await().until(() -> meters.get("up").gauge().value() == value);
    }

    private void awaitProbes(int more) {
        int goal = probes.get() + more;
        await().until(() -> probes.get() >= goal);
    }
}

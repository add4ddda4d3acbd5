package io.gatehouse.system.support;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Makes calls at the same moment, each from a thread of its own. */
public final class AtOnce {

    private AtOnce() {}

    public static <T> List<T> call(int times, IntFunction<T> call) {
        ExecutorService threads = Executors.newFixedThreadPool(times);
        var start = new Phaser(times);
        try {
            List<CompletableFuture<T>> calls = IntStream.range(0, times)
                    .mapToObj(number -> CompletableFuture.supplyAsync(
                            () -> {
                                start.arriveAndAwaitAdvance();
                                return call.apply(number);
                            },
                            threads))
                    .toList();
            return calls.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdownNow();
        }
    }
}

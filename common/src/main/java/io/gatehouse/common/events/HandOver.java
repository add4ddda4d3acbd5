package io.gatehouse.common.events;

import io.gatehouse.common.errors.ApiException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Gives one topic's records to the producer, in their order. The producer blocks while it looks for a topic, so each has a
 * thread, and a missing one holds up no other.
 */
final class HandOver {
    /** With this many records unanswered, the next wait for company: a write costs the brokers far more than a record. */
    private static final int BUSY = 16;

    private static final Duration GATHERING = Duration.ofMillis(5);

    private final Producer<byte[], byte[]> producer;

    private final BlockingQueue<Waiting> queue = new ArrayBlockingQueue<>(10_000);
    private final AtomicInteger unanswered = new AtomicInteger();
    private final Thread thread;

    private record Waiting(ProducerRecord<byte[], byte[]> record, CompletableFuture<Void> acknowledged) {}

    HandOver(Producer<byte[], byte[]> producer, String topic) {
        this.producer = producer;

        this.thread = new Thread(this::run, "send " + topic);
        thread.start();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Only counts.
    void add(ProducerRecord<byte[], byte[]> record, CompletableFuture<Void> acknowledged) {
        if (!queue.offer(new Waiting(record, acknowledged))) {
            throw ApiException.unavailable("Kafka");
        }
        unanswered.incrementAndGet();
        acknowledged.whenComplete((written, failure) -> unanswered.decrementAndGet());
    }

    void stop() {
        thread.interrupt();
    }

    private void run() {
        try {
            while (true) {
                List<Waiting> write = new ArrayList<>(List.of(queue.take()));
                if (unanswered.get() >= BUSY) {
                    Thread.sleep(GATHERING.toMillis());
                }
                queue.drainTo(write);
                write.forEach(this::send);
            }
        } catch (InterruptedException stopped) {
            queue.forEach(waiting -> settle(waiting, ApiException.unavailable("Kafka")));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback reports the same outcome.
    private void send(Waiting waiting) {
        try {
            // One that we gave up on in the queue was reported as failed, and must not hold up the rest.
            if (!waiting.acknowledged().isDone()) {
                producer.send(waiting.record(), (written, failure) -> settle(waiting, failure));
            }
        } catch (RuntimeException failure) {
            settle(waiting, failure);
        }
    }

    private static void settle(Waiting waiting, @Nullable Exception failure) {
        if (failure == null) {
            waiting.acknowledged().complete(null);
        } else {
            waiting.acknowledged().completeExceptionally(failure);
        }
    }
}

package io.gatehouse.gateway.keycheck;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.gateway.keycheck.Tally.Count;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TallyTest {

    @Test
    void theOldestAreTakenFirstAndTheRestGoOnCounting() {
        Tally<String> tally = new Tally<>(10);
        Stream.of("a", "b", "a").forEach(thing -> tally.add(thing, 1));

        assertThat(tally.take(1)).containsExactly(new Count<>("a", 2, Instant.ofEpochMilli(1)));
        Stream.of("a", "b").forEach(thing -> tally.add(thing, 2));

        assertThat(tally.take(9))
                .containsExactly(
                        new Count<>("b", 2, Instant.ofEpochMilli(2)), new Count<>("a", 1, Instant.ofEpochMilli(2)));
        assertThat(tally.take(9)).isEmpty();
    }

    @Test
    void whenItIsFullOnlyNewThingsAreDropped() {
        Tally<String> tally = new Tally<>(1);
        Stream.of("a", "b", "a", "c").forEach(thing -> tally.add(thing, 0));

        assertThat(tally.take(9)).containsExactly(new Count<>("a", 2, Instant.EPOCH));
        assertThat(tally.takeDropped()).isEqualTo(2);

        tally.add("b", 0);
        assertThat(tally.take(9)).containsExactly(new Count<>("b", 1, Instant.EPOCH));
        assertThat(tally.takeDropped()).isZero();
    }

    @Test
    void nothingIsLostOrDoubledWhileCountsAreBeingTaken() {
        Tally<Integer> tally = new Tally<>(100);
        Runnable counting = () -> IntStream.range(0, 250_000).forEach(turn -> tally.add(turn % 3, 0));
        CompletableFuture<?> counted = CompletableFuture.allOf(Stream.generate(
                        () -> CompletableFuture.runAsync(counting, task -> new Thread(task).start()))
                .limit(4)
                .toArray(CompletableFuture[]::new));

        long sum = 0;
        while (!counted.isDone()) {
            sum += takeAll(tally);
        }

        assertThat(sum + takeAll(tally)).isEqualTo(1_000_000);
    }

    private static long takeAll(Tally<Integer> tally) {
        return tally.take(1_000).stream().mapToLong(Count::count).sum();
    }
}

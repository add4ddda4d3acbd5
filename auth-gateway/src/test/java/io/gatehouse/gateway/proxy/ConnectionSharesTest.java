package io.gatehouse.gateway.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConnectionSharesTest {

    private static final Duration LONG = Duration.ofMinutes(1);

    private final ConnectionShares shares = new ConnectionShares(64);

    @Test
    void eachSlowCallerLeavesHalfAndNewcomersHaveAReserve() {
        assertThat(IntStream.range(0, 9).map(app -> takeAll("app" + app))).containsExactly(24, 12, 6, 3, 2, 1, 1, 1, 1);
    }

    @Test
    void aFreedConnectionGoesToWhoeverWaitsWithTheFewest() {
        ConnectionShares two = new ConnectionShares(2);
        assertThat(two.take("a", LONG)).isDone();
        assertThat(two.take("b", LONG)).isDone();
        CompletableFuture<Void> another = two.take("a", LONG);
        CompletableFuture<Void> first = two.take("c", LONG);

        two.release("b");
        assertThat(first).isCompleted();
        assertThat(another).isNotDone();

        two.release("a");
        assertThat(another).isCompleted();
    }

    @Test
    void oneCallerCannotFillTheQueue() {
        long waiting = Stream.generate(() -> shares.take("a", LONG))
                .limit(5_000)
                .filter(turn -> !turn.isDone())
                .count();

        assertThat(waiting).isEqualTo(1_024);
        assertThat(shares.take("a", LONG)).isCompletedExceptionally();
        takeAll("b");
        assertThat(shares.take("b", LONG)).isNotDone();
    }

    @Test
    void aCallThatHasGivenUpTakesNothing() {
        ConnectionShares one = new ConnectionShares(1);
        assertThat(one.take("a", LONG)).isDone();
        assertThat(one.take("b", Duration.ofMillis(1)))
                .failsWithin(LONG)
                .withThrowableThat()
                .withCauseInstanceOf(TimeoutException.class);

        one.release("a");

        assertThat(one.take("c", LONG)).isCompleted();
    }

    private int takeAll(String caller) {
        return (int) Stream.generate(() -> shares.take(caller, LONG))
                .takeWhile(CompletableFuture::isDone)
                .count();
    }
}

package io.gatehouse.gateway.keycheck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.async.Detached;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class BatchesTest {
    private record Sent(List<Integer> questions, CompletableFuture<List<String>> answers) {
        void answer() {
            answers.complete(
                    questions.stream().map(question -> "to " + question).toList());
        }
    }

    private final Vertx vertx = Vertx.vertx();
    private final Context loop = vertx.getOrCreateContext();
    private final BlockingQueue<Sent> sent = new LinkedBlockingQueue<>();
    private Batches<Integer, String> batches = new Batches<>(vertx, 3, this::hold);

    @AfterEach
    void close() {
        vertx.close();
    }

    /** A question that joined a batch already out could be answered from before a revocation that it must see. */
    @Test
    void questionsThatComeWhileABatchIsOutLeaveTogetherAfterIt() throws InterruptedException {
        List<CompletableFuture<String>> early = askInOneTurn(1, 2);
        Sent first = sent.take();
        List<CompletableFuture<String>> late =
                List.of(askInOneTurn(3).get(0), askInOneTurn(4).get(0));
        assertThat(sent).isEmpty();

        first.answer();
        Sent second = sent.take();
        second.answer();

        assertThat(first.questions()).containsExactly(1, 2);
        assertThat(second.questions()).containsExactly(3, 4);
        assertThat(early).map(CompletableFuture::join).containsExactly("to 1", "to 2");
        assertThat(late).map(CompletableFuture::join).containsExactly("to 3", "to 4");
    }

    @Test
    void batchesOfEachTurnWaitForNoEarlierOne() throws InterruptedException {
        batches = Batches.ofEachTurn(vertx, 3, this::hold);
        List<CompletableFuture<String>> early = askInOneTurn(1, 2);
        assertThat(sent.take().questions()).containsExactly(1, 2);

        List<CompletableFuture<String>> late = askInOneTurn(3, 4);
        sent.take().answer();

        assertThat(late).map(CompletableFuture::join).containsExactly("to 3", "to 4");
        assertThat(early).noneMatch(CompletableFuture::isDone);
    }

    @Test
    void aFullBatchDoesNotWait() throws InterruptedException {
        askInOneTurn(1, 2, 3, 4, 5, 6, 7);

        assertThat(List.of(sent.take(), sent.take(), sent.take()))
                .map(Sent::questions)
                .containsExactly(List.of(1, 2, 3), List.of(4, 5, 6), List.of(7));
    }

    @Test
    void aFailureReachesItsBatchAndNoOther() throws InterruptedException {
        List<CompletableFuture<String>> unlucky = askInOneTurn(1, 2);
        Sent first = sent.take();
        CompletableFuture<String> next = askInOneTurn(3).get(0);

        first.answers().completeExceptionally(new IllegalStateException("away"));
        sent.take().answer();

        assertThat(unlucky)
                .allSatisfy(answer -> assertThatThrownBy(answer::join).hasMessageContaining("away"));
        assertThat(next.join()).isEqualTo("to 3");
    }

    private List<CompletableFuture<String>> askInOneTurn(Integer... questions) {
        var asked = new CompletableFuture<List<CompletableFuture<String>>>();
        loop.runOnContext(turn -> asked.complete(Stream.of(questions)
                .map(question -> batches.ask(question).subscribeAsCompletionStage())
                .toList()));
        return asked.join();
    }

    private Uni<List<String>> hold(List<Integer> questions) {
        var batch = new Sent(questions, new CompletableFuture<>());
        sent.add(batch);
        return Detached.join(batch.answers());
    }
}

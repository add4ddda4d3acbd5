package io.gatehouse.gateway.keycheck;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.subscription.UniEmitter;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Gathers the questions of each event loop into batches. A lone question leaves at the end of the loop's turn. Those
 * that come while a batch is out leave when it is back, so the busier the loop, the less each one costs.
 */
final class Batches<Q, A> {
    private final Vertx vertx;
    private final int largest;
    private final boolean oneAtATime;
    private final Function<List<Q>, Uni<List<A>>> answerAll;

    @SuppressWarnings("ThreadLocalUsage") // There is one of these, for the life of the process.
    private final ThreadLocal<Queue> ofThisLoop = ThreadLocal.withInitial(Queue::new);

    private record Asked<Q, A>(Q question, Context context, UniEmitter<? super A> asker) {}

    /** The answers must come in the order of the questions, on the context that asked for them. */
    Batches(Vertx vertx, int largest, Function<List<Q>, Uni<List<A>>> answerAll) {
        this(vertx, largest, /* oneAtATime= */ true, answerAll);
    }

    private Batches(Vertx vertx, int largest, boolean oneAtATime, Function<List<Q>, Uni<List<A>>> answerAll) {
        this.oneAtATime = oneAtATime;
        this.vertx = vertx;
        this.largest = largest;
        this.answerAll = answerAll;
    }

    /** For answers that can be slow: each turn's questions leave at its end, and wait for no earlier ones. */
    static <Q, A> Batches<Q, A> ofEachTurn(Vertx vertx, int largest, Function<List<Q>, Uni<List<A>>> answerAll) {
        return new Batches<>(vertx, largest, /* oneAtATime= */ false, answerAll);
    }

    Uni<A> ask(Q question) {
        return Uni.createFrom().emitter(asker -> {
            Asked<Q, A> asked = new Asked<>(question, vertx.getOrCreateContext(), asker);
            if (Context.isOnEventLoopThread()) {
                ofThisLoop.get().add(asked);
            } else {
                send(List.of(asked), () -> {});
            }
        });
    }

    private void send(List<Asked<Q, A>> batch, Runnable onReturn) {
        Uni.createFrom()
                .deferred(() ->
                        answerAll.apply(batch.stream().map(Asked::question).toList()))
                .onTermination()
                .invoke(onReturn)
                .subscribe()
                .with(
                        answers -> handOut(batch, answers),
                        failure -> batch.forEach(asked -> asked.context()
                                .runOnContext(ignored -> asked.asker().fail(failure))));
    }

    private void handOut(List<Asked<Q, A>> batch, List<A> answers) {
        for (int i = 0; i < batch.size(); i++) {
            Asked<Q, A> asked = batch.get(i);
            A answer = answers.get(i);
            asked.context().runOnContext(ignored -> asked.asker().complete(answer));
        }
    }

    /** Touched by one event loop alone. */
    private final class Queue {
        private List<Asked<Q, A>> waiting = new ArrayList<>();
        private boolean busy;

        void add(Asked<Q, A> asked) {
            waiting.add(asked);
            if (waiting.size() == largest) {
                send(take(), () -> {});
            } else if (!busy) {
                busy = true;
                asked.context().runOnContext(endOfTurn -> sendNext());
            }
        }

        private void sendNext() {
            busy = oneAtATime && !waiting.isEmpty();
            if (!waiting.isEmpty()) {
                send(take(), oneAtATime ? this::sendNext : () -> {});
            }
        }

        private List<Asked<Q, A>> take() {
            List<Asked<Q, A>> batch = waiting;
            waiting = new ArrayList<>();
            return batch;
        }
    }
}

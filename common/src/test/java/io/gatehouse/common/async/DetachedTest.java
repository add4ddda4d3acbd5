package io.gatehouse.common.async;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.helpers.test.UniAssertSubscriber;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class DetachedTest {
    private final CompletableFuture<String> answer = new CompletableFuture<>();
    private final List<String> saved = new ArrayList<>();
    private final Uni<String> work = Uni.createFrom().completionStage(answer).invoke(item -> saved.add(item));

    @Test
    void workOutlivesACallerWhoLeaves() {
        Detached.await(work)
                .subscribe()
                .withSubscriber(UniAssertSubscriber.create())
                .cancel();
        answer.complete("token");

        assertThat(saved).containsExactly("token");
    }

    @Test
    void workOutlivesTheCallersPatience() {
        Detached.await(work, Duration.ofMillis(1))
                .subscribe()
                .withSubscriber(UniAssertSubscriber.create())
                .awaitFailure()
                .assertFailedWith(TimeoutException.class);
        answer.complete("token");

        assertThat(saved).containsExactly("token");
    }

    @Test
    void aFailureArrivesAsItself() {
        var waiting =
                Detached.await(work, Duration.ofMinutes(1)).subscribe().withSubscriber(UniAssertSubscriber.create());
        answer.completeExceptionally(new IllegalStateException("refused"));

        waiting.awaitFailure().assertFailedWith(IllegalStateException.class, "refused");
    }
}

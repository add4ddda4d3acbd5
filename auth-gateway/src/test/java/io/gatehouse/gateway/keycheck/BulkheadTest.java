package io.gatehouse.gateway.keycheck;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.helpers.test.UniAssertSubscriber;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BulkheadTest {

    private final Bulkhead bulkhead = new Bulkhead(1);
    private final CompletableFuture<String> slow = new CompletableFuture<>();
    private final UniAssertSubscriber<String> first =
            call("flood", Uni.createFrom().completionStage(slow));
    private final UniAssertSubscriber<String> second =
            call("flood", Uni.createFrom().item("second"));

    @Test
    void aCallWaitsOnlyForTheSameCallersCalls() {
        second.assertNotTerminated();
        call("other", Uni.createFrom().item("at once")).assertItem("at once");

        slow.complete("first");

        first.assertItem("first");
        second.assertItem("second");
    }

    @Test
    void thoseWhoWaitShareAFailureAndLaterCallsDoNot() {
        slow.completeExceptionally(new IllegalStateException("away"));

        second.assertFailedWith(IllegalStateException.class, "away");
        call("flood", Uni.createFrom().item("later")).assertItem("later");
    }

    private UniAssertSubscriber<String> call(String caller, Uni<String> answer) {
        return bulkhead.inTurn(caller, () -> answer).subscribe().withSubscriber(UniAssertSubscriber.create());
    }
}

package io.gatehouse.common.async;

import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.util.function.Supplier;

/** Runs work that belongs to no request on a Vert.x context of its own, as a Hibernate Reactive session demands. */
public final class Isolated {

    private Isolated() {}

    /** For a thread that may block. */
    public static <T> T await(Vertx vertx, Supplier<Uni<T>> work) {
        return on(vertx.getOrCreateContext(), work).await().indefinitely();
    }

    public static <T> Uni<T> on(Context parent, Supplier<Uni<T>> work) {
        return Uni.createFrom().deferred(work::get).runSubscriptionOn(task -> {
            Context own = VertxContext.createNewDuplicatedContext(parent);
            VertxContextSafetyToggle.setContextSafe(own, true);
            own.runOnContext(ignored -> task.run());
        });
    }
}

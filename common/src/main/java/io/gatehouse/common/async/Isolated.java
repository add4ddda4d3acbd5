package io.gatehouse.common.async;

import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import java.util.function.Supplier;

/** Runs work that belongs to no request on a Vert.x context of its own, as a Hibernate Reactive session demands. */
public final class Isolated {

    private Isolated() {}

    public static <T> Uni<T> on(Context parent, Supplier<Uni<T>> work) {
        return Uni.createFrom().deferred(work::get).runSubscriptionOn(task -> {
            Context own = VertxContext.createNewDuplicatedContext(parent);
            VertxContextSafetyToggle.setContextSafe(own, true);
            own.runOnContext(ignored -> task.run());
        });
    }
}

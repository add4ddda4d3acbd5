package io.gatehouse.social.store;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.util.Collection;
import java.util.function.Function;
import java.util.function.Supplier;

/** For a chain in which a step is not always needed. */
public final class Steps {
    private Steps() {}

    public static Uni<Void> when(boolean needed, Supplier<Uni<?>> step) {
        return needed ? step.get().replaceWithVoid() : Uni.createFrom().voidItem();
    }

    /** One after another. */
    public static <T> Uni<Void> each(Collection<T> items, Function<T, Uni<?>> step) {
        return Multi.createFrom()
                .iterable(items)
                .onItem()
                .transformToUniAndConcatenate(item -> step.apply(item).replaceWithVoid())
                .onItem()
                .ignoreAsUni();
    }
}

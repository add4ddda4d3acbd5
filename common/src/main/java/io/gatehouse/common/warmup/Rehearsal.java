package io.gatehouse.common.warmup;

import io.gatehouse.common.calls.Replicas;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.function.Supplier;

/**
 * One use of a path that would be slow the first time. It may be repeated, and must leave no trace in users' data.
 *
 * @param name what the log calls it
 * @param calls the services that must listen before it is tried
 */
public record Rehearsal(String name, List<Replicas> calls, Supplier<Uni<?>> work) {
    /** A bean with rehearsals for {@link WarmUp}. */
    public interface Source {
        List<Rehearsal> rehearsals();
    }

    public static Rehearsal of(String name, Supplier<Uni<?>> work, Replicas... calls) {
        return new Rehearsal(name, List.of(calls), work);
    }
}

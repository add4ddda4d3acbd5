package io.gatehouse.common.events;

import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** An offset for each partition of one topic, in the partitions' order. */
public record Offsets(List<Long> byPartition) {
    public static final Offsets START = new Offsets(List.of());

    public static Offsets of(int partitions, IntToLongFunction offset) {
        return new Offsets(
                IntStream.range(0, partitions).mapToLong(offset).boxed().toList());
    }

    /** A partition that was added later is at its start. */
    public long at(int partition) {
        return partition < byPartition.size() ? byPartition.get(partition) : 0;
    }

    public int partitions() {
        return byPartition.size();
    }

    public boolean reach(Offsets others) {
        return IntStream.range(0, others.partitions()).allMatch(partition -> at(partition) >= others.at(partition));
    }

    /** The earlier of the two, in each partition of these. */
    public Offsets min(Offsets others) {
        return of(partitions(), partition -> Math.min(at(partition), others.at(partition)));
    }

    public Offsets max(Offsets others) {
        return of(partitions(), partition -> Math.max(at(partition), others.at(partition)));
    }

    /** A partition that ends before its offset here has lost records, and given their offsets to others. It starts over. */
    public Offsets within(Offsets end) {
        return of(end.partitions(), partition -> at(partition) > end.at(partition) ? 0 : at(partition));
    }

    /** How many records lie between these and later ones. */
    public long distanceTo(Offsets later) {
        return IntStream.range(0, later.partitions())
                .mapToLong(partition -> Math.max(0, later.at(partition) - at(partition)))
                .sum();
    }

    public Long[] toArray() {
        return byPartition.toArray(Long[]::new);
    }
}

package io.gatehouse.gateway.keycheck;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts things on any thread, and hands the counts over in the order in which they began. Counting a thing again
 * takes no lock and allocates nothing.
 */
final class Tally<T> {

    private final int room;
    private final ConcurrentMap<T, Cell<T>> cells = new ConcurrentHashMap<>();
    private final AtomicLong dropped = new AtomicLong();

    /** Whoever raises a cell from zero queues it. So a count is not lost even if its cell has just left the map. */
    private final Queue<Cell<T>> waiting = new ConcurrentLinkedQueue<>();

    record Count<T>(T of, long count, Instant lastAt) {}

    private static final class Cell<T> {
        final T of;
        final AtomicLong count = new AtomicLong();
        volatile long lastAtMillis;

        Cell(T of) {
            this.of = of;
        }
    }

    /** Once this many different things are waiting, any other is dropped. */
    Tally(int room) {
        this.room = room;
    }

    void add(T thing, long nowMillis) {
        Cell<T> cell = cells.get(thing);
        if (cell == null) {
            if (cells.size() >= room) {
                dropped.incrementAndGet();
                return;
            }
            Cell<T> first = new Cell<>(thing);
            cell = requireNonNullElse(cells.putIfAbsent(thing, first), first);
        }
        cell.lastAtMillis = nowMillis;
        if (cell.count.getAndIncrement() == 0) {
            waiting.add(cell);
        }
    }

    /** What is left goes on counting. A thing may be in the list twice. */
    List<Count<T>> take(int most) {
        List<Count<T>> taken = new ArrayList<>();
        Cell<T> cell;
        while (taken.size() < most && (cell = waiting.poll()) != null) {
            cells.remove(cell.of, cell);
            taken.add(new Count<>(cell.of, cell.count.getAndSet(0), Instant.ofEpochMilli(cell.lastAtMillis)));
        }
        return taken;
    }

    /** How many found no room since this was last asked. */
    long takeDropped() {
        return dropped.getAndSet(0);
    }
}

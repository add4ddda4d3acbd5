package io.gatehouse.webhook.intake;

import io.gatehouse.common.publishing.Publication;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells the few events of a backlog from the floods around them. A flood stays one, so its events keep their order. */
final class Floods {
    /** As many events of one kind in a batch make a flood. */
    private static final int FLOOD = 200;

    /** With more than this left over, the backlog is everyone's, and reading it twice would gain nothing. */
    private static final int MOST_OTHERS = 500;

    private static final int SUBJECT_BITS = 1 << 25;

    private final Set<Object> known = new HashSet<>();

    /** By their hashes, which bounds the memory. An event that is taken for one of these only waits its turn. */
    private final BitSet subjectsPassed = new BitSet();

    /** Those that are part of no flood, and would pass no event of their own subject. Absent if they are too many. */
    Optional<List<Publication>> othersIn(List<Publication> batch) {
        batch.stream()
                .collect(Collectors.groupingBy(Floods::kindOf, Collectors.counting()))
                .forEach((kind, count) -> {
                    if (count >= FLOOD) {
                        known.add(kind);
                    }
                });
        List<Publication> others = new ArrayList<>();
        for (Publication one : batch) {
            String subject = one.event().subject();
            if (known.contains(kindOf(one))) {
                if (subject != null) {
                    subjectsPassed.set(bitOf(subject));
                }
            } else if (subject == null || !subjectsPassed.get(bitOf(subject))) {
                others.add(one);
            }
        }
        return others.size() <= MOST_OTHERS ? Optional.of(others) : Optional.empty();
    }

    private static int bitOf(String subject) {
        return Math.floorMod(subject.hashCode(), SUBJECT_BITS);
    }

    /** Events about users are one kind for each source and type, as when a million followers are each notified. */
    private static Object kindOf(Publication one) {
        return one.to().apps().isEmpty()
                ? List.of(one.event().source(), one.event().type(), one.to().everyone())
                : one.to().apps();
    }
}

package io.gatehouse.webhook.delivery;

import io.gatehouse.webhook.events.Lane;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The lanes that may have work due, served in turn. It holds no deliveries, so a backlog costs no memory. */
final class Lanes {

    private final Slots slots;
    private final Set<Lane> ready = new LinkedHashSet<>();
    private final Set<Lane> resting = new HashSet<>();

    Lanes(Slots slots) {
        this.slots = slots;
    }

    synchronized void add(Lane lane) {
        if (!resting.contains(lane)) {
            ready.add(lane);
        }
    }

    /** Keeps a throttled lane out until {@link #resume}. */
    synchronized void rest(Lane lane) {
        resting.add(lane);
        ready.remove(lane);
    }

    synchronized void resume(Lane lane) {
        resting.remove(lane);
        ready.add(lane);
    }

    /** Shares slots among the lanes that have waited longest. One that gets none keeps its place. */
    synchronized Map<Lane, Integer> takeTurns(int total) {
        Map<Lane, Integer> shares = share(ready, total);
        shares.keySet().forEach(ready::remove);
        return shares;
    }

    Map<Lane, Integer> share(Collection<Lane> among, int total) {
        Map<Lane, Integer> shares = new LinkedHashMap<>();
        int left = total;
        int lanesLeft = among.size();
        for (Lane lane : among) {
            if (left == 0) {
                break;
            }
            int granted = slots.take(lane, Math.max(1, left / lanesLeft--));
            if (granted > 0) {
                shares.put(lane, granted);
                left -= granted;
            }
        }
        return shares;
    }
}

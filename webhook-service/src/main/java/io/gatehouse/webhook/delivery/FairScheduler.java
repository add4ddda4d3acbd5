package io.gatehouse.webhook.delivery;

import io.gatehouse.webhook.events.WebhookQueue;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The queues that may have work due, served in turn. It holds no deliveries, so a backlog costs no memory. */
final class FairScheduler {

    private final Slots slots;
    private final Set<WebhookQueue> ready = new LinkedHashSet<>();
    private final Set<WebhookQueue> resting = new HashSet<>();

    FairScheduler(Slots slots) {
        this.slots = slots;
    }

    synchronized void add(WebhookQueue queue) {
        if (!resting.contains(queue)) {
            ready.add(queue);
        }
    }

    synchronized int waiting() {
        return ready.size();
    }

    synchronized List<WebhookQueue> waitingQueues() {
        return List.copyOf(ready);
    }

    synchronized boolean isWaiting(WebhookQueue queue) {
        return ready.contains(queue);
    }

    /** Keeps a throttled queue out until {@link #resume}. */
    synchronized void rest(WebhookQueue queue) {
        resting.add(queue);
        ready.remove(queue);
    }

    synchronized void resume(WebhookQueue queue) {
        resting.remove(queue);
        ready.add(queue);
    }

    /** Shares slots among the queues that have waited longest. One that gets none keeps its place. */
    synchronized Map<WebhookQueue, Integer> takeTurns(int total) {
        Map<WebhookQueue, Integer> shares = share(ready, total);
        shares.keySet().forEach(ready::remove);
        return shares;
    }

    Map<WebhookQueue, Integer> share(Collection<WebhookQueue> among, int total) {
        Map<WebhookQueue, Integer> shares = new LinkedHashMap<>();
        int left = total;
        int queuesLeft = among.size();
        for (WebhookQueue queue : among) {
            if (left == 0) {
                break;
            }
            int granted = slots.take(queue, Math.max(1, left / queuesLeft--));
            if (granted > 0) {
                shares.put(queue, granted);
                left -= granted;
            }
        }
        return shares;
    }
}

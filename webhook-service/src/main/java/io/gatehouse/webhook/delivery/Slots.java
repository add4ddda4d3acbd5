package io.gatehouse.webhook.delivery;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.WebhookQueue;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The requests that this replica may have open. The upper half of an app's cap is only for its webhooks that have none
 * open, and the upper half of the replica's only for apps that have none. So receivers that hang fill lower halves,
 * and the rest can still send.
 */
final class Slots {

    /** Payloads in flight beyond this count as the replica being half full. */
    private static final long CROWDED_BYTES = 24 << 20;

    private final int perWebhook;
    private final int perApp;
    private final int perReplica;
    private final Map<UUID, Integer> byWebhook = new HashMap<>();
    private final Map<AppId, Integer> byApp = new HashMap<>();
    private int taken;
    private long bytes;

    Slots(int perWebhook, int perApp, int perReplica) {
        this.perWebhook = perWebhook;
        this.perApp = perApp;
        this.perReplica = perReplica;
    }

    /** Takes as many as the caps allow, up to the number wanted, and says how many. */
    synchronized int take(WebhookQueue queue, int wanted) {
        int ofWebhook = byWebhook.getOrDefault(queue.webhookId(), 0);
        int ofApp = byApp.getOrDefault(queue.appId(), 0);
        int appRoom = room(ofApp, perApp, ofWebhook == 0);
        int replicaRoom = room(bytes > CROWDED_BYTES ? Math.max(taken, perReplica / 2) : taken, perReplica, ofApp == 0);
        int granted = Math.min(Math.min(wanted, perWebhook - ofWebhook), Math.min(appRoom, replicaRoom));
        count(queue, granted);
        return granted;
    }

    synchronized void release(WebhookQueue queue, int count) {
        count(queue, -count);
    }

    synchronized void weigh(long change) {
        bytes += change;
    }

    synchronized int taken() {
        return taken;
    }

    private static int room(int used, int cap, boolean hasNone) {
        return Math.max(cap / 2 - used, hasNone && used < cap ? 1 : 0);
    }

    private void count(WebhookQueue queue, int change) {
        if (change != 0) {
            byWebhook.merge(queue.webhookId(), change, Slots::sumOrNone);
            byApp.merge(queue.appId(), change, Slots::sumOrNone);
            taken += change;
        }
    }

    private static @Nullable Integer sumOrNone(int held, int change) {
        return held + change == 0 ? null : held + change;
    }
}

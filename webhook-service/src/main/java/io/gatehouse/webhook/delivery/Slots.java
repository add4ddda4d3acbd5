package io.gatehouse.webhook.delivery;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.WebhookQueue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The requests that this replica may have open. The upper half of an app's cap is only for its webhooks that have none
 * open, and the upper half of the replica's only for apps that have none. So receivers that hang fill lower halves,
 * and the rest can still send.
 *
 * <p>Payloads share a budget as a switch's ports share its buffer: an app may hold half as much as is free. However
 * many apps hang, each may still hold one large payload, or that much in small ones.
 */
final class Slots {
    private static final long BUDGET_BYTES = 32 << 20;

    /** What a payload is taken to weigh until one of its app's has been weighed. */
    private static final long LARGE_BYTES = 256 << 10;

    private final int perWebhook;
    private final int perApp;
    private final int perReplica;
    private final Map<UUID, Integer> byWebhook = new HashMap<>();
    private final Map<AppId, Held> byApp = new HashMap<>();
    private int taken;
    private long bytes;

    private static final class Held {
        int slots;
        int payloads;
        long bytes;
    }

    Slots(int perWebhook, int perApp, int perReplica) {
        this.perWebhook = perWebhook;
        this.perApp = perApp;
        this.perReplica = perReplica;
    }

    /** Takes as many as the caps allow, up to the number wanted, and says how many. */
    synchronized int take(WebhookQueue queue, int wanted) {
        int ofWebhook = byWebhook.getOrDefault(queue.webhookId(), 0);
        Held app = byApp.getOrDefault(queue.appId(), new Held());
        int appRoom = Math.min(room(app.slots, perApp, ofWebhook == 0), roomByWeight(app, ofWebhook == 0));
        int replicaRoom = room(taken, perReplica, app.slots == 0);
        int granted = Math.min(Math.min(wanted, perWebhook - ofWebhook), Math.min(appRoom, replicaRoom));
        count(queue, granted);
        return granted;
    }

    synchronized void release(WebhookQueue queue, int count) {
        count(queue, -count);
    }

    /** Puts a payload in a slot that is taken. */
    synchronized void fill(WebhookQueue queue, int size) {
        weigh(queue, 1, size);
    }

    /** Releases a slot that holds a payload. */
    synchronized void empty(WebhookQueue queue, int size) {
        weigh(queue, -1, -size);
        count(queue, -1);
    }

    synchronized List<UUID> webhooksOver(int open) {
        return byWebhook.entrySet().stream()
                .filter(webhook -> webhook.getValue() > open)
                .map(Map.Entry::getKey)
                .toList();
    }

    synchronized int taken() {
        return taken;
    }

    private int roomByWeight(Held app, boolean webhookHasNone) {
        long allowed = Math.max(LARGE_BYTES, (BUDGET_BYTES - bytes) / 2);
        long each = app.payloads == 0 ? LARGE_BYTES : Math.max(1, app.bytes / app.payloads);
        boolean getsOne = app.slots == 0 || (webhookHasNone && bytes < BUDGET_BYTES);
        return (int) Math.max(allowed / each - app.slots, getsOne ? 1 : 0);
    }

    private static int room(int used, int cap, boolean hasNone) {
        return Math.max(cap / 2 - used, hasNone && used < cap ? 1 : 0);
    }

    private void weigh(WebhookQueue queue, int payloads, int size) {
        Held app = requireNonNull(byApp.get(queue.appId()));
        app.payloads += payloads;
        app.bytes += size;
        bytes += size;
    }

    private void count(WebhookQueue queue, int change) {
        if (change != 0) {
            byWebhook.merge(queue.webhookId(), change, Slots::sumOrNone);
            Held app = byApp.computeIfAbsent(queue.appId(), first -> new Held());
            app.slots += change;
            if (app.slots == 0) {
                byApp.remove(queue.appId());
            }
            taken += change;
        }
    }

    private static @Nullable Integer sumOrNone(int held, int change) {
        return held + change == 0 ? null : held + change;
    }
}

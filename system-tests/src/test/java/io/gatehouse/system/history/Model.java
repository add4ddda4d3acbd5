package io.gatehouse.system.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What promises 1, 3 and 6 say of one app, from the answers that its calls got. A call that failed may still take
 * effect, at any time, so nothing is claimed of what it touched.
 */
final class Model {
    enum Status {
        ACTIVE,
        PAUSED,
        REVOKED
    }

    /** It has no user if it is addressed to the app. */
    private static final class Event {
        final String user;
        final String story;
        boolean owed;
        boolean forbidden;
        boolean held;
        Instant heldUntil = Instant.MAX;

        Event(String user, String story) {
            this.user = user;
            this.story = story;
        }
    }

    private final String app;
    private final Map<String, Event> events = new HashMap<>();
    private final Map<String, Boolean> granted = new HashMap<>();
    private final List<String> deadKeys = new ArrayList<>();
    private String liveKey;
    private Status status = Status.ACTIVE;

    Model(String app, String key) {
        this.app = app;
        this.liveKey = key;
    }

    Status status() {
        return status;
    }

    String liveKey() {
        return liveKey;
    }

    List<String> deadKeys() {
        return deadKeys;
    }

    boolean isGranted(String user) {
        return granted.getOrDefault(user, false);
    }

    void granted(String user) {
        granted.put(user, true);
    }

    /** From the attempt on, what is still queued about this user may be dropped. */
    void withdrawing(String user) {
        excuse(event -> user.equals(event.user));
    }

    void withdrawn(String user) {
        granted.put(user, false);
    }

    void revoking() {
        excuse(event -> true);
    }

    void revoked() {
        status = Status.REVOKED;
        deadKeys.add(liveKey);
    }

    void reactivated(String key) {
        status = Status.ACTIVE;
        liveKey = key;
    }

    void rotated(String key) {
        deadKeys.add(liveKey);
        liveKey = key;
    }

    void paused() {
        status = Status.PAUSED;
    }

    void resuming(Instant now) {
        events.values().stream()
                .filter(event -> event.held && event.heldUntil.isAfter(now))
                .forEach(event -> event.heldUntil = now);
    }

    void resumed() {
        status = Status.ACTIVE;
    }

    /** Before its answer, since it may be delivered even if that is a failure. */
    void publishing(String id, String user) {
        String consent = user == null
                ? "to the app"
                : isGranted(user)
                        ? "after a grant"
                        : granted.containsKey(user) ? "after a withdrawal" : "with no grant";
        events.put(id, new Event(user, "%s, published %s while %s was %s".formatted(id, consent, app, status)));
    }

    void published(String id) {
        Event event = events.get(id);
        event.owed = status != Status.REVOKED && (event.user == null || isGranted(event.user));
        event.forbidden = !event.owed;
        event.held = status == Status.PAUSED;
    }

    List<String> undelivered(Set<String> delivered) {
        return events.entrySet().stream()
                .filter(event -> event.getValue().owed && !delivered.contains(event.getKey()))
                .map(event -> "Never delivered: " + event.getValue().story)
                .toList();
    }

    /** What is wrong with a delivery to this app, if anything. */
    Optional<String> judge(String id, Instant at) {
        Event event = events.get(id);
        if (event == null) {
            return Optional.of("Delivered to another app: " + id + ", to " + app);
        }
        if (event.forbidden) {
            return Optional.of("Wrongly delivered: " + event.story);
        }
        return event.held && at.isBefore(event.heldUntil)
                ? Optional.of("Delivered during a pause: " + event.story)
                : Optional.empty();
    }

    private void excuse(Predicate<Event> which) {
        events.values().stream().filter(which).forEach(event -> event.owed = false);
    }
}

package io.gatehouse.webhook.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.publishing.CloudEvents;
import io.gatehouse.common.publishing.Envelope;
import io.gatehouse.common.publishing.JsonMembers;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;

/** A record of the erasures topic. Its erasure names the source, and covers the events up to its time. */
record ErasureRequest(Erasure erasure, Instant until) {

    private static final Set<String> FIELDS = Set.of("key", "subject", "containing", "source");
    private static final Duration MOST_AHEAD = Duration.ofMinutes(1);

    /** An erasure cannot be undone, so whatever might have been meant to narrow it is obeyed or refused. */
    static ErasureRequest of(Envelope envelope, Instant sentAt, JsonMembers json) {
        if (!Erasure.TYPE.equals(envelope.attribute("type"))) {
            throw ApiException.invalid("type", "must be " + Erasure.TYPE + " on this topic");
        }
        CloudEvents.required(envelope, "id");
        String asker = CloudEvents.required(envelope, "source");
        Map<String, String> data = json.of(envelope.data().getBytes(UTF_8), "The data");
        if (!FIELDS.containsAll(data.keySet())) {
            throw ApiException.invalid("data", "may hold only key, subject, containing and source");
        }
        return new ErasureRequest(
                new Erasure(
                        json.text(data.get("key"), "key"),
                        json.text(data.get("subject"), "subject"),
                        json.text(data.get("containing"), "containing"),
                        requireNonNullElse(json.text(data.get("source"), "source"), asker)),
                timeOf(envelope, sentAt));
    }

    private static Instant timeOf(Envelope envelope, Instant sentAt) {
        String text = CloudEvents.optional(envelope, "time");
        Instant time = text == null ? sentAt : CloudEvents.timeOf(text);
        if (time.isAfter(sentAt.plus(MOST_AHEAD))) {
            throw ApiException.invalid("time", "must not be in the future, or events yet to come would be erased");
        }
        return time;
    }
}

package io.gatehouse.webhook.events;

import io.gatehouse.common.apps.Watermark;
import org.jspecify.annotations.Nullable;

/** An event on its way into the log. It has a place if it came by the events topic. */
public record Publication(
        Event event,
        Addressees to,
        @Nullable String traceparent,
        @Nullable Place place) {
    /** Where a record stands in its topic, to be compared with a {@link Watermark}. */
    public record Place(int partition, long offset) {}

    public Publication(Event event, Addressees to) {
        this(event, to, null, null);
    }

    public Publication tracedUnder(@Nullable String parent) {
        return new Publication(event, to, parent, place);
    }

    public Publication at(Place where) {
        return new Publication(event, to, traceparent, where);
    }
}

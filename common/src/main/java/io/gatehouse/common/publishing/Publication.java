package io.gatehouse.common.publishing;

import io.gatehouse.common.apps.Watermark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An event on its way into the log. It has a place if it came by the events topic. */
public record Publication(
        Event event,
        Addressees to,
        List<String> erasureKeys,
        @Nullable String traceparent,
        @Nullable Place place) {
    /** Where a record stands in its topic, to be compared with a {@link Watermark}. */
    public record Place(int partition, long offset) {}

    public Publication(Event event, Addressees to) {
        this(event, to, List.of(), null, null);
    }

    public Publication erasableBy(List<String> keys) {
        return new Publication(event, to, keys, traceparent, place);
    }

    public Publication tracedUnder(@Nullable String parent) {
        return new Publication(event, to, erasureKeys, parent, place);
    }

    public Publication at(Place where) {
        return new Publication(event, to, erasureKeys, traceparent, where);
    }
}

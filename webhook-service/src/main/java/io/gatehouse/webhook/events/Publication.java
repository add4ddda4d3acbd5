package io.gatehouse.webhook.events;

import org.jspecify.annotations.Nullable;

/** An event on its way into the log. */
public record Publication(
        Event event, Addressees to, @Nullable String traceparent) {

    public Publication(Event event, Addressees to) {
        this(event, to, null);
    }

    public Publication tracedUnder(@Nullable String parent) {
        return new Publication(event, to, parent);
    }
}

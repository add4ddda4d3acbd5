package io.gatehouse.webhook.intake;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The attributes and data of a CloudEvent, whichever way it came, before any of them is checked. */
record Envelope(Function<String, @Nullable String> attributes, String data) {

    @Nullable
    String attribute(String name) {
        return attributes.apply(name);
    }
}

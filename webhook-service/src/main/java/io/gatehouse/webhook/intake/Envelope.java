package io.gatehouse.webhook.intake;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The attributes and data of a CloudEvent, whichever way it came, before any of them is checked.
 *
 * @param members the JSON text of every attribute, by its name as it was sent
 */
record Envelope(Function<String, @Nullable String> attributes, Map<String, String> members, String data) {

    /** For attributes that are all text. */
    static Envelope of(Map<String, String> attributes, String data) {
        Map<String, String> members = new LinkedHashMap<>();
        attributes.forEach((name, text) -> members.put(
                name, '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"'));
        return new Envelope(attributes::get, members, data);
    }

    @Nullable
    String attribute(String name) {
        return attributes.apply(name);
    }
}

package io.gatehouse.common.publishing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The attributes and data of a CloudEvent, whichever way it came, before any of them is checked.
 *
 * @param members the JSON text of every attribute, by its name as it was sent
 */
public record Envelope(Function<String, @Nullable String> attributes, Map<String, String> members, String data) {

    /** For attributes that are all text. */
    public static Envelope of(Map<String, String> attributes, String data) {
        Map<String, String> members = new LinkedHashMap<>();
        attributes.forEach((name, text) -> members.put(
                name, '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"'));
        return new Envelope(attributes::get, members, data);
    }

    public @Nullable String attribute(String name) {
        return attributes.apply(name);
    }

    /** As a record in structured mode, for one that has no time yet. The names must need no escaping. */
    byte[] structured(Instant time) {
        StringBuilder json = new StringBuilder(data.length() + 512).append('{');
        members.forEach((name, value) ->
                json.append('"').append(name).append("\":").append(value).append(','));
        return json.append("\"time\":\"")
                .append(time)
                .append("\",\"data\":")
                .append(data)
                .append('}')
                .toString()
                .getBytes(UTF_8);
    }
}

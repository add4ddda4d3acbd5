package io.gatehouse.cli.platform;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The JSON of a request. An option that was not given is left out. */
public final class Body {

    private final ObjectNode fields = JsonNodeFactory.instance.objectNode();

    public Body with(String name, @Nullable Object value) {
        if (value != null) {
            fields.putPOJO(name, value instanceof Instant time ? time.toString() : value);
        }
        return this;
    }

    /** The text goes as it is, so that its key order, digits and escapes stay. */
    public Body withJson(String name, String json) {
        fields.putRawValue(name, new RawValue(json));
        return this;
    }

    public boolean has(String name) {
        return fields.has(name);
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}

package io.gatehouse.common.api;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;

/** Takes a time only as ISO 8601 with an offset: a bare number could be seconds or milliseconds. */
final class IsoTime extends JsonDeserializer<Instant> {

    @Override
    public Instant deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        try {
            OffsetDateTime time = OffsetDateTime.parse(parser.getText().strip());
            if (time.getYear() >= 1 && time.getYear() <= 9999) {
                return time.toInstant();
            }
        } catch (DateTimeParseException notATime) {
            // Reported below, with the field's name.
        }
        return context.reportInputMismatch(Instant.class, "Not an ISO 8601 time");
    }
}

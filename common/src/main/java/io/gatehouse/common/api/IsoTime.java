package io.gatehouse.common.api;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.datatype.jsr310.deser.InstantDeserializer;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Takes a time as ISO 8601 with an offset, or as a number of seconds since 1970, in the years 1 to 9999. */
final class IsoTime extends JsonDeserializer<Instant> {

    private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");

    /** Any time since 1978, in milliseconds, is later than this when it is read as seconds. */
    private static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999999Z");

    @Override
    public @Nullable Instant deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        Instant time;
        try {
            time = InstantDeserializer.INSTANT.deserialize(parser, context);
        } catch (DateTimeException | ArithmeticException overflow) {
            throw outOfRange(parser);
        }
        if (time != null && (time.isBefore(FIRST) || time.isAfter(LAST) || isBeyondALong(parser))) {
            throw outOfRange(parser);
        }
        return time;
    }

    /** Jackson keeps only the low bits of such a number, which make a time like any other. */
    private static boolean isBeyondALong(JsonParser parser) throws IOException {
        return parser.currentToken().isNumeric() && Math.abs(parser.getDoubleValue()) >= 0x1p63;
    }

    private static JsonMappingException outOfRange(JsonParser parser) {
        return JsonMappingException.from(
                parser,
                "A time out of range",
                new IllegalArgumentException("must be in the years 1 to 9999: send an ISO 8601 time, such as "
                        + "2030-01-31T12:00:00Z, or seconds since 1970, and not milliseconds"));
    }
}

package io.gatehouse.common.api;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.JsonTokenId;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Passes on as text a number that could not be read again once it was parsed and written. {@code 10e2147483647} is
 * one: it is written as {@code 1.0E+2147483648}, whose exponent overflows.
 */
public final class ExtremeNumbers extends JsonParserDelegate {

    private static final int MAX_LENGTH = StreamReadConstraints.DEFAULT_MAX_NUM_LEN;

    private @Nullable RawValue extreme;

    public ExtremeNumbers(JsonParser parser) {
        super(parser);
    }

    /** Whether a tree that was read through this parser has one. */
    public static boolean occurIn(JsonNode json) {
        for (JsonNode child : json) {
            if (occurIn(child)) {
                return true;
            }
        }
        return json.isPojo();
    }

    @Override
    public @Nullable JsonToken nextToken() throws IOException {
        JsonToken token = delegate.nextToken();
        boolean doubtful = token == JsonToken.VALUE_NUMBER_FLOAT
                || (token == JsonToken.VALUE_NUMBER_INT && getTextLength() > MAX_LENGTH);
        extreme = doubtful && !readsBack(getText()) ? new RawValue(getText()) : null;
        return currentToken();
    }

    @Override
    public @Nullable JsonToken currentToken() {
        return extreme == null ? delegate.currentToken() : JsonToken.VALUE_EMBEDDED_OBJECT;
    }

    @Override
    public int currentTokenId() {
        return extreme == null ? delegate.currentTokenId() : JsonTokenId.ID_EMBEDDED_OBJECT;
    }

    @Override
    public @Nullable Object getEmbeddedObject() {
        return extreme;
    }

    private static boolean readsBack(String number) {
        if (number.length() > MAX_LENGTH) {
            return false;
        }
        try {
            BigDecimal value = new BigDecimal(number);
            long exponent = value.precision() - 1L - value.scale();
            return Math.abs(exponent) <= Integer.MAX_VALUE && value.toString().length() <= MAX_LENGTH;
        } catch (NumberFormatException overflow) {
            return false;
        }
    }
}

package io.gatehouse.social.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import org.jspecify.annotations.Nullable;

/** An app's own JSON object on a profile, a post or an activity. */
public final class AppMetadata {
    private static final int MAX_BYTES = 8 * 1024;

    /** It must still be within the limit of depth inside an event or an export. */
    private static final int MAX_DEPTH = 16;

    private AppMetadata() {}

    public static @Nullable ObjectNode checked(@Nullable ObjectNode given) {
        if (given != null && (depthOf(given) > MAX_DEPTH || given.toString().getBytes(UTF_8).length > MAX_BYTES)) {
            throw ApiException.invalid(
                    "metadata", "must have at most %d bytes and %d levels".formatted(MAX_BYTES, MAX_DEPTH));
        }
        return given;
    }

    private static int depthOf(JsonNode node) {
        return node.isContainerNode()
                ? 1 + node.valueStream().mapToInt(AppMetadata::depthOf).max().orElse(0)
                : 0;
    }
}

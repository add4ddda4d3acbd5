package io.gatehouse.common.events;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A CloudEvent 1.0 in structured mode, as our services write it. */
public record CloudEvent(
        String specversion,
        String id,
        String source,
        String type,
        String subject,
        Instant time,
        String datacontenttype,
        @Nullable String audience,
        @Nullable String traceparent,
        JsonNode data) {}

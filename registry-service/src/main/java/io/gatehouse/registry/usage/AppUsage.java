package io.gatehouse.registry.usage;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gatehouse.common.keys.IgnoredField;
import jakarta.validation.constraints.NotNull;
import java.util.List;

/** The native API's summary, with what the protocol's strict client must not be sent. */
public record AppUsage(
        @JsonUnwrapped Usage summary, @NotNull List<IgnoredField> ignoredFields) {}

package io.gatehouse.registry.usage;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gatehouse.common.keys.IgnoredField;
import io.gatehouse.common.keys.RefusedCalls;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** The native API's summary, with what the protocol's strict client must not be sent. */
public record AppUsage(
        @JsonUnwrapped Usage summary,

        @Schema(description = "The latest 50 fields and parameters that the app sent and no route read.") @NotNull
        List<IgnoredField> ignoredFields,

        @Schema(description = "429s, and refusals by guarded services: the latest 50 causes of each, newest first.")
        @NotNull
        List<RefusedCalls> otherRefusals) {}

package io.gatehouse.common.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Who changed what, when and why. */
public record AuditEntry(
        @Schema(description = "The entry's id. Later entries have higher ones.") @NotNull
        UUID id,

        @Schema(description = "When the change was made.") @NotNull
        Instant at,

        @Schema(
                description = "Who acted, such as `user:<id>`, `app:<id>`, `operator`,"
                        + " or `gatehouse` for the platform itself.")
        @NotNull
        String actor,

        @Schema(description = "What was done, such as `app.rate_limit_set`.") @NotNull
        String action,

        @Schema(description = "Why, if whoever acted gave a reason.") @Nullable
        String reason,

        @Schema(description = "What the change concerned. Its fields depend on the action, and hold no secret.")
        @NotNull
        ObjectNode details) {

    /** A run of entries, newest first, as one service hands it to another. */
    public record Batch(List<AuditEntry> entries) {}
}

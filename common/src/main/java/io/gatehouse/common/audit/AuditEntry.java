package io.gatehouse.common.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Who changed what, when and why. */
public record AuditEntry(
        @NotNull UUID id,
        @NotNull Instant at,
        @NotNull String actor,
        @NotNull String action,
        @Nullable String reason,
        @NotNull ObjectNode details) {

    /** A run of entries, newest first, as one service hands it to another. */
    public record Batch(List<AuditEntry> entries) {}
}

package io.gatehouse.common.publishing;

import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

public record EventAccepted(
        @Schema(description = "The event's id: yours, or the one that was made for it.") @NotNull
        String id) {}

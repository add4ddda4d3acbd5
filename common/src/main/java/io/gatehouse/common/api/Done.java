package io.gatehouse.common.api;

import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** The answer of a call that has nothing to return. */
public record Done(
        @Schema(description = "Always true. A failure is an error answer.")
        boolean success,

        @Schema(description = "What was done, in words for people.") @NotNull
        String message) {

    public static Done saying(String message) {
        return new Done(true, message);
    }
}

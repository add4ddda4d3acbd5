package io.gatehouse.common.protocol;

import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** The envelope of every successful answer under {@code /protocol}. */
public record Success<T>(
        @Schema(description = "Always true. A failure is an error answer, where it is false.")
        boolean success,

        @Schema(description = "The result of the call.") @NotNull
        T data) {

    public static <T> Success<T> of(T data) {
        return new Success<>(true, data);
    }
}

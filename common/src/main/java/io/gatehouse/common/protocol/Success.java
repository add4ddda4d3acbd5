package io.gatehouse.common.protocol;

import jakarta.validation.constraints.NotNull;

/** The envelope of every successful answer under {@code /protocol}. */
public record Success<T>(boolean success, @NotNull T data) {

    public static <T> Success<T> of(T data) {
        return new Success<>(true, data);
    }
}

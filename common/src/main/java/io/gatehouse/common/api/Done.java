package io.gatehouse.common.api;

import jakarta.validation.constraints.NotNull;

/** The answer of a call that has nothing to return. */
public record Done(boolean success, @NotNull String message) {

    public static Done saying(String message) {
        return new Done(true, message);
    }
}

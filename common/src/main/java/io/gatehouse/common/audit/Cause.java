package io.gatehouse.common.audit;

import io.gatehouse.common.auth.Caller;
import org.jspecify.annotations.Nullable;

/** Who asked for a change, and why. */
public record Cause(String actor, @Nullable String reason) {

    public static Cause of(Caller caller) {
        return new Cause(caller.actor(), null);
    }

    public static Cause of(Caller caller, @Nullable String reason) {
        return new Cause(caller.actor(), reason == null || reason.isBlank() ? null : reason.strip());
    }

    public static Cause ofPlatform(String reason) {
        return new Cause("gatehouse", reason);
    }
}

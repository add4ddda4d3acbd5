package io.gatehouse.common.keys;

import io.gatehouse.common.audit.Cause;
import java.util.List;

/** Keys that were reported as leaked, as the gateway hands them to token-service: by their hashes alone. */
public record LeakedKeys(List<Leak> leaks) {

    /** Few enough to end them all within the deadline of one call. */
    public static final int MOST = 20;

    public record Leak(String sha256, Cause cause) {}
}

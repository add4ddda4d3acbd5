package io.gatehouse.common.keys;

import java.time.Duration;
import java.util.List;

/** The gateway's request to cache these keys' decisions, which are missing or about to expire. */
public record Renewal(List<KeyRef> keys) {
    /** A decision that is read with less than this to live is renewed. */
    public static final Duration DUE_WITHIN = Duration.ofSeconds(10);

    /** Few enough that one call does not hold up token-service's event loop. */
    public static final int MOST_KEYS = 100;
}

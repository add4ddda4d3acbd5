package io.gatehouse.common.apps;

import java.time.Duration;

/**
 * webhook-service sends and shows events only while it has read the apps topic to its end within this time. So once
 * Kafka has had a withdrawal for this long, every replica obeys it, even one that the registry cannot reach.
 */
public final class CopyLease {
    public static final Duration LENGTH = Duration.ofSeconds(2);

    private CopyLease() {}
}

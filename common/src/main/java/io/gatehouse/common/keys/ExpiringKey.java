package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;

/** Says that a key is about to expire. It travels on the tokens topic, and webhook-service mails it to the app. */
public record ExpiringKey(AppId appId, UUID keyId, String name, String hint, Instant expiresAt) {

    public static final String TYPE = "token.expiring";

    /** The earliest that it is told. */
    public static final Duration NOTICE = Duration.ofDays(7);
}

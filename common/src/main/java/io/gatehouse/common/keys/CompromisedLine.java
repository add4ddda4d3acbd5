package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.util.UUID;

/**
 * Says that a line of keys has leaked. It travels on the apps topic, which webhook-service reads to its end before it
 * sends anything.
 *
 * @param managedWebhooks whether the keys had the right to, and so may be behind a webhook whose maker is not known
 */
public record CompromisedLine(AppId appId, UUID keyLine, boolean managedWebhooks) {
    public static final String TYPE = "token.compromised";
}

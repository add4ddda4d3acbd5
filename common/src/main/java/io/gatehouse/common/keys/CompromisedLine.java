package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Says that a line of keys has leaked. It travels on the apps topic, which webhook-service reads to its end before it
 * sends anything.
 *
 * @param managedWebhooks whether the keys had the right to, and so may be behind a webhook whose maker is not known
 * @param report absent when a rotation has ended the whole line
 */
public record CompromisedLine(
        AppId appId,
        UUID keyLine,
        boolean managedWebhooks,
        @Nullable Report report) {
    public static final String TYPE = "token.compromised";

    /**
     * One key was reported, and only that one has ended.
     *
     * @param replaced whether it had a successor, which still works
     * @param nextLine the id under which the line goes on, since {@code keyLine} is barred from webhooks for good
     */
    public record Report(UUID keyId, String name, String hint, String reason, boolean replaced, UUID nextLine) {}
}

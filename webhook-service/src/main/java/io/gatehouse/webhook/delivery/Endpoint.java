package io.gatehouse.webhook.delivery;

import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.WebhookQueue;
import io.vertx.mutiny.sqlclient.Row;
import org.jspecify.annotations.Nullable;

/** A webhook as a sender needs it. The secrets are still sealed, and the previous one is here only during its grace. */
public record Endpoint(
        WebhookQueue queue,
        String url,
        Format format,
        String secret,
        @Nullable String previousSecret,
        @Nullable String headers,
        @Nullable RetryPolicy retryPolicy) {

    /** What {@link #of} reads, from {@code webhooks w}. */
    static final String COLUMNS = FanOut.ENDPOINT;

    static Endpoint of(Row row) {
        Integer maxAttempts = row.getInteger("max_attempts");
        return new Endpoint(
                WebhookQueue.of(row),
                row.getString("url"),
                Format.valueOf(row.getString("format")),
                row.getString("secret"),
                row.getString("previous_secret"),
                row.getString("headers"),
                maxAttempts == null
                        ? null
                        : new RetryPolicy(maxAttempts, row.getLong("backoff_ms"), row.getLong("max_backoff_ms")));
    }
}

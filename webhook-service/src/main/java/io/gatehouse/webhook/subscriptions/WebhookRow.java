package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.RetryPolicy;
import io.gatehouse.webhook.events.WebhookQueue;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.hibernate.annotations.DynamicUpdate;
import org.jspecify.annotations.Nullable;

/** Only changed columns are written, since the workers write to the same row. */
@Entity
@DynamicUpdate
@Table(name = "webhooks")
class WebhookRow {

    @Id
    UUID id;

    String appId;
    String url;
    String[] events;

    @Nullable
    String communityDid;

    @Enumerated(EnumType.STRING)
    Format format;

    boolean active;

    @Nullable
    String disabledReason;

    String secret;

    @Nullable
    String previousSecret;

    @Nullable
    Instant previousSecretUntil;

    @Nullable
    Integer maxAttempts;

    @Nullable
    Long backoffMs;

    @Nullable
    Long maxBackoffMs;

    @Nullable
    Integer maxPerSecond;

    @Nullable
    String annotations;

    @Nullable
    Instant failingSince;

    Instant createdAt;
    Instant updatedAt;

    WebhookRow() {}

    void apply(WebhookFields fields, Instant now) {
        String newUrl = fields.url();
        if (newUrl != null && !newUrl.equals(url)) {
            url = newUrl;
            failingSince = null;
        }
        List<String> newEvents = fields.events();
        if (newEvents != null) {
            events = newEvents.toArray(String[]::new);
        }
        if (fields.has("communityDid")) {
            communityDid = fields.communityDid();
        }
        if (fields.has("retryPolicy")) {
            setRetryPolicy(fields.retryPolicy());
        }
        if (fields.has("maxPerSecond")) {
            maxPerSecond = fields.maxPerSecond();
        }
        Boolean newActive = fields.active();
        if (newActive != null && newActive != active) {
            active = newActive;
            disabledReason = null;
            failingSince = null;
        }
        updatedAt = now;
    }

    Subscription toSubscription() {
        RetryPolicy policy = maxAttempts == null || backoffMs == null || maxBackoffMs == null
                ? null
                : new RetryPolicy(maxAttempts, backoffMs, maxBackoffMs);
        return new Subscription(
                new WebhookQueue(id, new AppId(appId)),
                url,
                List.of(events),
                communityDid,
                format,
                active,
                disabledReason,
                policy,
                maxPerSecond,
                annotations,
                createdAt,
                updatedAt);
    }

    private void setRetryPolicy(@Nullable RetryPolicy policy) {
        maxAttempts = policy == null ? null : policy.maxAttempts();
        backoffMs = policy == null ? null : policy.backoffMs();
        maxBackoffMs = policy == null ? null : policy.maxBackoffMs();
    }
}

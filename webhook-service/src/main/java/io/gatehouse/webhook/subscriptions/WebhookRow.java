package io.gatehouse.webhook.subscriptions;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.Holds;
import io.gatehouse.webhook.delivery.LastError;
import io.gatehouse.webhook.delivery.Signing;
import io.gatehouse.webhook.events.WebhookQueue;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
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

    /** Null when all its columns are. */
    @Embedded
    private @Nullable WebhookOptions options;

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
    String publicKey;

    @Nullable
    String headers;

    String @Nullable [] headerNames;

    @Nullable
    String annotations;

    @Nullable
    Instant failingSince;

    @Embedded
    @Nullable
    LastError lastError;

    /** Set back to end the hold that a receiver has asked for. */
    Instant nextSendAt;

    String @Nullable [] keyCapabilities;

    UUID[] keyLines = {};
    boolean exempt;
    Instant createdAt;
    Instant updatedAt;

    WebhookRow() {}

    void apply(WebhookFields fields, Instant now) {
        String newUrl = fields.url();
        if (newUrl != null && !newUrl.equals(url)) {
            url = newUrl;
            startAfresh();
        }
        List<String> newEvents = fields.events();
        if (newEvents != null) {
            events = newEvents.toArray(String[]::new);
        }
        options = fields.options();
        Boolean newActive = fields.active();
        if (newActive != null && newActive != active) {
            active = newActive;
            disabledReason = null;
            startAfresh();
        }
        updatedAt = now;
    }

    void noteChangeBy(Caller caller) {
        if (caller instanceof Caller.App key) {
            keyLines = Stream.concat(Stream.of(keyLines), Stream.of(key.keyLine()))
                    .distinct()
                    .toArray(UUID[]::new);
        }
    }

    /** For whoever chooses where it sends, or what. */
    void holdTo(Caller caller) {
        keyCapabilities = EventAccess.of(caller).capabilityArray();
        // A key's change does not vouch for what unknown keys did before it.
        exempt &= caller instanceof Caller.App;
    }

    Subscription toSubscription() {

        return new Subscription(
                new WebhookQueue(id, new AppId(appId)),
                url,
                List.of(events),
                options(),
                headerNames == null ? null : List.of(headerNames),
                signing(),
                publicKey,
                keyCapabilities == null ? null : List.of(keyCapabilities),
                format,
                active,
                disabledReason,
                Holds.until(nextSendAt, Instant.now()),
                failingSince,
                lastError,
                annotations,
                createdAt,
                updatedAt);
    }

    WebhookOptions options() {
        return requireNonNullElse(options, WebhookOptions.NONE);
    }

    Signing signing() {
        return publicKey == null ? Signing.HMAC : Signing.ED25519;
    }

    private void startAfresh() {
        failingSince = null;
        nextSendAt = Instant.EPOCH;
    }
}

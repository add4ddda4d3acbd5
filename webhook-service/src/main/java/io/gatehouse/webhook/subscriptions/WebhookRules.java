package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundHttp;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.RetryPolicy;
import io.gatehouse.webhook.events.EventNames;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the fields of a webhook may hold. */
@Singleton
class WebhookRules {

    private static final int MAX_URL_LENGTH = 2_048;
    private static final int MAX_PER_SECOND = 10_000;
    private static final Duration LOOKUP_WAIT = Duration.ofSeconds(3);

    /** Shorter than a DID may be, so that it fits an index. */
    private static final int MAX_DID_LENGTH = 512;

    private final OutboundHttp http;
    private final Set<String> eventNames;

    WebhookRules(OutboundHttp http, Catalog catalog) {
        this.http = http;
        this.eventNames = catalog.eventTypes().stream()
                .flatMap(type -> EventNames.matching(type.name()).stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    /** A new webhook must have a URL and events. A change need not name them, but cannot clear them. */
    Uni<Void> check(WebhookFields fields, Format format, boolean isNew) {
        String urlField = isNew && format != Format.NATIVE ? "targetUrl" : "url";
        if (fields.names().isEmpty() && !isNew) {
            throw ApiException.invalid("body", "must hold a field of the webhook to change");
        }
        if (isNew || fields.has("events")) {
            checkEvents(required("events", fields.events()), format);
        }
        if (fields.has("active")) {
            required("active", fields.active());
        }
        checkOptions(fields);
        return isNew || fields.has("url")
                ? checkUrl(urlField, required(urlField, fields.url()))
                : Uni.createFrom().voidItem();
    }

    private void checkEvents(List<String> events, Format format) {
        if (events.isEmpty()) {
            throw ApiException.invalid("events", "must name at least one type of event");
        }
        if (format != Format.NATIVE) {
            ProtocolNames.EVENTS.require("events", events);
        }
        List<String> unknown = events.stream()
                .filter(name -> !eventNames.contains(name))
                .limit(10)
                .toList();
        if (!unknown.isEmpty()) {
            throw ApiException.invalid(
                    "events", "holds what matches nothing in the catalog: " + String.join(", ", unknown));
        }
    }

    private static void checkOptions(WebhookFields fields) {
        String did = fields.communityDid();
        if (did != null
                && (did.length() > MAX_DID_LENGTH
                        || !did.startsWith("did:")
                        || UserId.parse(did).isEmpty())) {
            throw ApiException.invalid("communityDid", "must be a DID of at most " + MAX_DID_LENGTH + " characters");
        }
        Integer rate = fields.maxPerSecond();
        if (rate != null && (rate < 1 || rate > MAX_PER_SECOND)) {
            throw ApiException.invalid("maxPerSecond", "must be from 1 to " + MAX_PER_SECOND);
        }
        Optional.ofNullable(fields.retryPolicy()).ifPresent(RetryPolicy::requireValid);
    }

    /** A name that does not resolve yet is accepted: each send checks again. */
    private Uni<Void> checkUrl(String field, String url) {
        if (url.length() > MAX_URL_LENGTH) {
            throw ApiException.invalid(field, "must have at most " + MAX_URL_LENGTH + " characters");
        }
        return Uni.createFrom()
                .<Void>deferred(() -> http.check(OutboundUrl.parse(url)))
                .onFailure(OutboundException.class)
                .recoverWithUni(refusal -> refusal.kind() == OutboundException.Kind.DNS
                        ? Uni.createFrom().voidItem()
                        : Uni.createFrom().failure(ApiException.invalid(field, complaint(refusal))))
                .ifNoItem()
                .after(LOOKUP_WAIT)
                .recoverWithUni(Uni.createFrom().voidItem())

                // The timeout fires on another thread, and Hibernate needs the request's own.
                .plug(Detached::await);
    }

    private static String complaint(OutboundException refusal) {
        String sentence = refusal.sentence();
        return "cannot be used: t" + sentence.substring(1, sentence.length() - 1);
    }

    private static <T> T required(String field, @Nullable T value) {
        if (value == null) {
            throw ApiException.invalid(field, "is required");
        }
        return value;
    }
}

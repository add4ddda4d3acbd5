package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundHttp;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.events.EventNames;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the fields of a webhook may hold. */
@Singleton
class WebhookRules {

    private static final int MAX_URL_LENGTH = 2_048;

    private static final Duration LOOKUP_WAIT = Duration.ofSeconds(3);

    private final OutboundHttp http;
    private final Set<String> eventNames;

    WebhookRules(OutboundHttp http, Catalog catalog) {
        this.http = http;
        this.eventNames = catalog.eventTypes().stream()
                .flatMap(type -> EventNames.matching(type.name()).stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    Uni<Void> checkNew(WebhookFields fields, Format format) {
        String urlField = format == Format.NATIVE ? "url" : "targetUrl";
        checkEvents(required("events", fields.events()), format);
        fields.options().requireValid();
        return checkUrl(urlField, required(urlField, fields.url()));
    }

    /** A change need not name the URL or the events, but cannot clear them. */
    Uni<Void> checkChange(WebhookPatch patch, Format format) {
        WebhookFields fields = patch.fields();
        if (patch.given().isEmpty()) {
            throw ApiException.invalid("body", "must hold a field of the webhook to change");
        }
        if (patch.given().contains("events")) {
            checkEvents(required("events", fields.events()), format);
        }
        fields.options().requireValid();
        return patch.given().contains("url")
                ? checkUrl("url", required("url", fields.url()))
                : Uni.createFrom().voidItem();
    }

    /** A stored URL may break a rule that came after it. */
    static OutboundUrl parse(String url) {
        try {
            return OutboundUrl.parse(url);
        } catch (OutboundException refusal) {
            throw ApiException.invalid("url", complaint(refusal));
        }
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

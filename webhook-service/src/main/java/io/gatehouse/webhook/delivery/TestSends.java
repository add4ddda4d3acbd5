package io.gatehouse.webhook.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.webhook.events.EventNames;
import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.WebhookQueue;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Sends a test event to one webhook. It is kept in the history like any delivery, but never retried. */
@Singleton
public class TestSends {

    private final Pool database;
    private final FanOut fanOut;
    private final Dispatcher dispatcher;
    private final Catalog catalog;
    private final Codec codec;
    private final Clock clock;

    private record TestData(AppId appId, UUID webhookId) {}

    TestSends(Pool database, FanOut fanOut, Dispatcher dispatcher, Catalog catalog, Codec codec, Clock clock) {
        this.database = database;
        this.fanOut = fanOut;
        this.dispatcher = dispatcher;
        this.catalog = catalog;
        this.codec = codec;
        this.clock = clock;
    }

    /** Empty if the webhook has just been deleted. */
    public Uni<Optional<Result>> send(WebhookQueue queue, Format format, @Nullable String eventType) {
        Event event = eventType == null || eventType.equals(EventNames.TEST)
                ? Event.own(
                        EventNames.TEST, clock.instant(), codec.text(new TestData(queue.appId(), queue.webhookId())))
                : exampleOf(eventType, format);
        return dispatcher
                .sendNow(queue, () -> fanOut.storeUnlisted(database, event, queue.appId()))
                .map(results -> results.stream().findFirst());
    }

    private Event exampleOf(String name, Format format) {
        if (format != Format.NATIVE) {
            throw ApiException.invalid(
                    "eventType", "must be webhook.test for a subscription of /protocol, whose body cannot mark a test");
        }
        JsonNode example = catalog.eventType(name)
                .orElseThrow(() -> ApiException.invalid("eventType", "must be a type in the catalog"))
                .example();
        if (example == null) {
            throw ApiException.invalid("eventType", "has no example in the catalog");
        }
        return Event.example(name, clock.instant(), codec.text(example));
    }
}

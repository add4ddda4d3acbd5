package io.gatehouse.webhook.delivery;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.Event;
import io.gatehouse.webhook.events.EventNames;
import io.gatehouse.webhook.events.FanOut;
import io.gatehouse.webhook.events.WebhookQueue;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;

/** Sends {@code webhook.test} to one webhook. It is kept in the history like any delivery, but never retried. */
@Singleton
public class TestSends {

    private final Pool database;
    private final FanOut fanOut;
    private final Dispatcher dispatcher;
    private final Codec codec;
    private final Clock clock;

    private record TestData(AppId appId, UUID webhookId) {}

    TestSends(Pool database, FanOut fanOut, Dispatcher dispatcher, Codec codec, Clock clock) {
        this.database = database;
        this.fanOut = fanOut;
        this.dispatcher = dispatcher;
        this.codec = codec;
        this.clock = clock;
    }

    /** Empty if the webhook has just been deleted. */
    public Uni<Optional<Result>> send(WebhookQueue queue) {
        Event event =
                Event.own(EventNames.TEST, clock.instant(), codec.text(new TestData(queue.appId(), queue.webhookId())));
        return dispatcher
                .sendNow(queue, () -> fanOut.storeUnlisted(database, event, queue.appId()))
                .map(results -> results.stream().findFirst());
    }
}

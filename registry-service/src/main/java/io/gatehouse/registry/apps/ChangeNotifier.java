package io.gatehouse.registry.apps;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.CopyLease;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.stores.KafkaLink;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells the services that keep copies of a change at once. Its Kafka event follows, and mends a call that failed.
 * webhook-service reads all such events before it fans out or sends, so for it the event can stand in for the call.
 */
@Singleton
public class ChangeNotifier {
    /** With the call before it and the wait after it, this is within the gateway's deadline. */
    private static final Duration KAFKA_WAIT = Duration.ofSeconds(3);

    private final ServiceClient tokens;
    private final ServiceClient webhooks;
    private final Outbox outbox;
    private final KafkaLink kafka;

    ChangeNotifier(ServiceClient.Factory clients, Outbox outbox, KafkaLink kafka) {
        this.tokens = clients.to("token");
        this.webhooks = clients.to("webhook");
        this.outbox = outbox;
        this.kafka = kafka;
    }

    /** Fails with 503 unless every gateway and every sender of webhooks now obeys the change. */
    public Uni<Void> enforce(AppSnapshot app, @Nullable Watermark watermark) {
        return enforce(pathOf(app), app, watermark);
    }

    /** Fails with 503 unless both services have it now: who may manage webhooks is not held back for Kafka. */
    public Uni<Void> enforceTeam(AppSnapshot app) {
        return both(tokens.tell(HttpMethod.PUT, pathOf(app), app), webhooks.tell(HttpMethod.PUT, pathOf(app), app));
    }

    public Uni<Void> enforce(GrantSnapshot grant) {
        return enforce(pathOf(grant), grant, null);
    }

    /** For a change that only gives. Fails with 503 unless every event from now on will be fanned out under it. */
    public Uni<Void> inform(AppSnapshot app, @Nullable Watermark watermark) {
        return inform(pathOf(app), app, watermark);
    }

    public Uni<Void> inform(GrantSnapshot grant, @Nullable Watermark watermark) {
        return inform(pathOf(grant), grant, watermark);
    }

    /** With Kafka away the call is the only way, so it is made while a failure can still leave nothing behind. */
    public Uni<Void> informAheadIfNeeded(AppSnapshot app) {
        return kafka.monitor().isAway()
                ? webhooks.tell(HttpMethod.PUT, pathOf(app), app)
                : Uni.createFrom().voidItem();
    }

    public static String pathOf(AppSnapshot app) {
        return "/internal/apps/" + app.appId();
    }

    public static String pathOf(GrantSnapshot grant) {
        return "/internal/grants/" + grant.grantId();
    }

    private Uni<Void> enforce(String path, Object snapshot, @Nullable Watermark watermark) {
        Uni<Void> byKafka = relayed().chain(() -> Detached.pause(CopyLease.LENGTH));
        return both(tokens.tell(HttpMethod.PUT, path, snapshot), tellWebhooks(path, snapshot, watermark, byKafka));
    }

    /** Until token-service has read the event, it only refuses what it need not. */
    private Uni<Void> inform(String path, Object snapshot, @Nullable Watermark watermark) {
        return both(
                tokens.tell(HttpMethod.PUT, path, snapshot).onFailure().recoverWithNull(),
                tellWebhooks(path, snapshot, watermark, relayed()));
    }

    private Uni<Void> tellWebhooks(String path, Object snapshot, @Nullable Watermark watermark, Uni<Void> otherwise) {
        String query = Watermark.attributesOf(watermark).entrySet().stream()
                .map(attribute -> attribute.getKey() + "=" + attribute.getValue())
                .collect(Collectors.joining("&"));
        return webhooks.tell(HttpMethod.PUT, query.isEmpty() ? path : path + "?" + query, snapshot)
                .onFailure()
                .recoverWithUni(otherwise);
    }

    private Uni<Void> relayed() {
        return Uni.createFrom()
                .deferred(() -> outbox.awaitRelayed(Topic.APPS, KAFKA_WAIT))
                .chain(inTime -> inTime
                        ? Uni.createFrom().voidItem()
                        : Uni.createFrom().failure(ApiException.unavailable("Kafka")));
    }

    private static Uni<Void> both(Uni<Void> one, Uni<Void> other) {
        return Uni.join()
                .all(one, other)
                .andCollectFailures()
                .onFailure()
                .transform(failure -> ApiException.notYetEnforced())
                .replaceWithVoid();
    }
}

package io.gatehouse.token.sync;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.events.CloudEvent;
import io.gatehouse.token.cache.DecisionCache;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Duration;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** The same changes as {@link RegistryCalls}, by Kafka, so that one whose call failed still arrives. */
@ApplicationScoped
class RegistryEvents {

    private final AppSync sync;
    private final DecisionCache decisions;
    private final Codec codec;
    private final Vertx vertx;

    RegistryEvents(AppSync sync, DecisionCache decisions, Codec codec, Vertx vertx) {
        this.sync = sync;
        this.decisions = decisions;
        this.codec = codec;
        this.vertx = vertx;
    }

    @Incoming("apps")
    Uni<Void> on(byte[] record) {
        return Isolated.on(vertx.getOrCreateContext(), () -> apply(codec.read(record, CloudEvent.class)))
                .onFailure(failure -> Failures.explain(failure).status() == 503)
                .retry()
                .withBackOff(Duration.ofMillis(200), Duration.ofSeconds(5))
                .indefinitely()
                .onFailure()
                .invoke(failure -> Log.error("Skipped a record of the apps topic that cannot be used", failure))
                .onFailure()
                .recoverWithNull();
    }

    private Uni<Void> apply(CloudEvent event) {
        return switch (event.type()) {
            case "app.registered", "app.updated" ->
                sync.apply(codec.read(event.data(), AppSnapshot.class)).chain(decisions::enforceIfPossible);
            case "grant.created", "grant.revoked" ->
                sync.apply(codec.read(event.data(), GrantSnapshot.class)).chain(decisions::enforceIfPossible);
            default -> Uni.createFrom().voidItem();
        };
    }
}

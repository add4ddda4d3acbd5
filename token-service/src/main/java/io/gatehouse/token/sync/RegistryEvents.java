package io.gatehouse.token.sync;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.SnapshotEvents;
import io.gatehouse.common.async.Isolated;
import io.gatehouse.common.async.Retries;
import io.gatehouse.common.events.CloudEvent;
import io.gatehouse.common.events.DeadLetters;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.cache.DecisionCache;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * The same changes as {@link RegistryCalls}, by Kafka, so that one whose call failed still arrives. Only a record that
 * can never be valid is set aside. Any other is tried again for as long as it takes.
 */
@ApplicationScoped
class RegistryEvents {
    private final AppSync sync;
    private final DecisionCache decisions;
    private final DeadLetters deadLetters;
    private final Codec codec;
    private final Vertx vertx;

    RegistryEvents(AppSync sync, DecisionCache decisions, DeadLetters deadLetters, Codec codec, Vertx vertx) {
        this.sync = sync;
        this.decisions = decisions;
        this.deadLetters = deadLetters;
        this.codec = codec;
        this.vertx = vertx;
    }

    @Incoming("apps")
    Uni<Void> on(ConsumerRecord<byte[], byte[]> record) {
        return Retries.untilDone("Taking a record of the apps topic", workFor(record));
    }

    /** The write that this event calls for, if any. Throws at once if it cannot be read. */
    Optional<Uni<Void>> changeIn(CloudEvent event) {
        return SnapshotEvents.read(
                event.type(),
                () -> codec.text(event.data()),
                codec,
                app -> enforced(() -> sync.apply(app)),
                grant -> enforced(() -> sync.apply(grant)));
    }

    private Uni<Void> workFor(ConsumerRecord<byte[], byte[]> record) {
        try {
            return changeIn(codec.read(record.value(), CloudEvent.class))
                    .map(write -> deadLetters.ifRefused(record, write))
                    .orElseGet(Uni.createFrom()::voidItem);
        } catch (RuntimeException unusable) {
            return deadLetters.send(record, unusable);
        }
    }

    private Uni<Void> enforced(Supplier<Uni<AppCopy>> change) {
        return Isolated.on(vertx.getOrCreateContext(), change).chain(decisions::enforceIfPossible);
    }
}

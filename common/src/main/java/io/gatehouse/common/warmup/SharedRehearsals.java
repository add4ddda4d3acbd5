package io.gatehouse.common.warmup;

import io.gatehouse.common.auth.VerificationKeys;
import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicOffsets;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.AuthorizationException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The rehearsal that every service has, and the parts that their own are made of. */
@Singleton
public class SharedRehearsals implements Rehearsal.Source {
    private final VerificationKeys keys;
    private final TopicOffsets offsets;
    private final KafkaSender kafka;
    private final boolean isIssuer;

    SharedRehearsals(
            VerificationKeys keys,
            TopicOffsets offsets,
            KafkaSender kafka,
            @ConfigProperty(name = "quarkus.application.name") String service) {
        this.keys = keys;
        this.offsets = offsets;
        this.kafka = kafka;
        this.isIssuer = service.equals("token-service");
    }

    /** Runs the work in a Hibernate transaction that sends every statement and commits none. */
    public static <T> Uni<T> rolledBack(Supplier<Uni<T>> work) {
        return Panache.withTransaction(() -> Panache.currentTransaction()
                .invoke(transaction -> transaction.markForRollback())
                .chain(work::get)
                .call(Panache::flush));
    }

    @Override
    public List<Rehearsal> rehearsals() {
        return isIssuer
                ? List.of()
                : List.of(Rehearsal.of("the issuer's keys", () -> keys.find(""), Replicas.configuredFor("token")));
    }

    /** A topic that is missing is left alone: a broker may create one that a producer asks about. So is one that ACLs forbid. */
    public Rehearsal writingTo(Topic topic) {
        return Rehearsal.of(
                "the topic " + kafka.nameOf(topic),
                () -> offsets.end(topic)
                        .chain(end -> end.topicId().isEmpty() ? Uni.createFrom().voidItem() : kafka.locate(topic))
                        .onFailure(AuthorizationException.class)
                        .recoverWithNull());
    }
}

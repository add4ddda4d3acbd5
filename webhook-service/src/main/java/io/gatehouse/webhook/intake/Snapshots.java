package io.gatehouse.webhook.intake;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Topic;
import io.gatehouse.webhook.apps.AppCopies;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picks out the events of the apps topic that carry an app or a grant, to keep our copies in step. */
@Singleton
class Snapshots {

    private final AppCopies copies;
    private final Codec codec;
    private final String appsTopic;

    Snapshots(AppCopies copies, Codec codec, KafkaSender kafka) {
        this.copies = copies;
        this.codec = codec;
        this.appsTopic = kafka.nameOf(Topic.APPS);
    }

    /** The write that this event calls for, if any. Throws at once if the data is not what the type promises. */
    Optional<Uni<Void>> copy(String topic, Envelope event) {
        if (!topic.equals(appsTopic)) {
            return Optional.empty();
        }
        return switch (requireNonNullElse(event.attribute("type"), "")) {
            case "app.registered", "app.updated" -> {
                AppSnapshot app = codec.read(event.data(), AppSnapshot.class);
                requirePresent(app.appId(), app.status(), app.createdAt());
                yield Optional.of(copies.put(app));
            }
            case "grant.created", "grant.revoked" -> {
                GrantSnapshot grant = codec.read(event.data(), GrantSnapshot.class);
                requirePresent(grant.grantId(), grant.appId(), grant.subjectType());
                yield Optional.of(copies.put(grant));
            }
            default -> Optional.empty();
        };
    }

    private static void requirePresent(@Nullable Object... fields) {
        if (Arrays.asList(fields).contains(null)) {
            throw ApiException.invalid("data", "lacks a field that this type of event must have");
        }
    }
}

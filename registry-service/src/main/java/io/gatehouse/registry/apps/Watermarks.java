package io.gatehouse.registry.apps;

import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.events.TopicOffsets;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Finds where the events topic ends, for a change that gives access. See {@link Watermark}. */
@Singleton
public class Watermarks {
    private final TopicOffsets offsets;

    Watermarks(TopicOffsets offsets) {
        this.offsets = offsets;
    }

    /** Empty if Kafka does not say. */
    public Uni<Optional<TopicEnd>> endOfEvents() {
        return offsets.end(Topic.EVENTS).map(Optional::of).onFailure().recoverWithItem(failure -> {
            Log.warnf("Kafka did not say where the events topic ends: %s", failure);
            return Optional.empty();
        });
    }

    /** Without a watermark, new access would open the earlier events that are still waiting in Kafka. */
    public static ApiException missing() {
        return ApiException.unavailable("Kafka");
    }
}

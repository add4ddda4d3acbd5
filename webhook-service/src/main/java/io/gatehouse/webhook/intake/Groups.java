package io.gatehouse.webhook.intake;

import io.gatehouse.common.events.Topic;
import jakarta.inject.Singleton;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The consumer groups of {@link Intake}'s channels. */
@Singleton
class Groups {
    final String published;
    final String platform;

    Groups(
            @ConfigProperty(name = "mp.messaging.connector.smallrye-kafka.group.id") String published,
            @ConfigProperty(name = "mp.messaging.incoming.platform.group.id") String platform) {
        this.published = published;
        this.platform = platform;
    }

    Map<Topic, String> byTopic() {
        return Map.of(
                Topic.EVENTS,
                published,
                Topic.APPS,
                platform,
                Topic.TOKENS,
                platform,
                Topic.AUTH,
                platform,
                Topic.DELIVERIES,
                platform,
                Topic.ERASURES,
                platform);
    }
}

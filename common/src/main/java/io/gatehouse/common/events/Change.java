package io.gatehouse.common.events;

import io.gatehouse.common.ids.AppId;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened here, to be told on Kafka.
 *
 * @param subject the id of the app or user concerned; as the record's key, it keeps their events in order
 * @param audience who may receive it as a webhook; absent for an event that stays inside the platform
 * @param extensions further CloudEvent attributes, such as {@code communitydid}
 */
public record Change(
        Topic topic,
        String type,
        String subject,
        @Nullable String audience,
        Object data,
        Map<String, String> extensions) {

    public Change(Topic topic, String type, String subject, @Nullable String audience, Object data) {
        this(topic, type, subject, audience, data, Map.of());
    }

    /** An event about an app, to which that app may subscribe. */
    public static Change ofApp(Topic topic, String type, AppId app, Object data) {
        return new Change(topic, type, app.value(), "app:" + app, data);
    }

    public Change with(Map<String, String> attributes) {
        return new Change(topic, type, subject, audience, data, attributes);
    }

    public static Change internal(Topic topic, String type, String subject, Object data) {
        return new Change(topic, type, subject, null, data);
    }
}

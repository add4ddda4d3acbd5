package io.gatehouse.common.publishing;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.KafkaSender;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.input.RecordFields;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.errors.RecordTooLargeException;

/** Turns a request into a CloudEvent on the inbound topic. It is checked here as it will be there, so none is lost. */
@Singleton
public class Publisher {

    private static final Set<String> FIELDS =
            RecordFields.of(EventToPublish.class).keySet();

    private final CloudEvents cloudEvents;
    private final Catalog catalog;
    private final KafkaSender kafka;
    private final Codec codec;
    private final Clock clock;

    Publisher(CloudEvents cloudEvents, Catalog catalog, KafkaSender kafka, Codec codec, Clock clock) {
        this.cloudEvents = cloudEvents;
        this.catalog = catalog;
        this.kafka = kafka;
        this.codec = codec;
        this.clock = clock;
    }

    /** Answers once Kafka has the event. */
    public Uni<EventAccepted> publish(String source, byte[] body, FieldNames names) {
        return publish(source, fieldsOf(cloudEvents.json().of(body, "The body"), names));
    }

    public Map<String, String> fieldsOf(Map<String, String> members, FieldNames names) {
        return names.read(members.entrySet(), FIELDS, this::agree);
    }

    /** A refusal is thrown at once. Nothing is sent until the answer is subscribed to. */
    public Uni<EventAccepted> publish(String source, Map<String, String> members) {
        String data = members.get("data");
        if (data == null) {
            throw ApiException.invalid("data", "is required");
        }
        Envelope envelope = Envelope.of(attributesOf(source, members), data);
        // A record would only lose a bad subject. A caller can be told.
        CloudEvents.optional(envelope, "subject");
        Event event = cloudEvents.check(envelope, clock.instant()).event();
        if (!source.equals(Event.OPERATOR_SOURCE)
                && catalog.eventType(event.type())
                        .filter(Catalog.EventType::partnersMayPublish)
                        .isEmpty()) {
            throw ApiException.forbidden("event_type_not_open", "Apps may not publish " + event.type() + ".");
        }

        return kafka.send(Topic.EVENTS, keyOf(event), envelope.structured(event.timestamp()))
                .onFailure(RecordTooLargeException.class)
                .transform(tooLarge -> ApiException.of(413, "too_large", "The event is larger than Kafka takes."))
                .replaceWith(new EventAccepted(event.id()));
    }

    /** Kafka keeps the order of records that share a key: those of a subject, or else the copies of one event. */
    private static String keyOf(Event event) {
        return requireNonNullElse(event.subject(), requireNonNullElse(event.communityDid(), event.id()));
    }

    private boolean agree(String json, String other) {
        return codec.read(json, JsonNode.class).equals(codec.read(other, JsonNode.class));
    }

    private Map<String, String> attributesOf(String source, Map<String, String> members) {
        JsonMembers json = cloudEvents.json();
        Map<String, String> attributes = new LinkedHashMap<>();
        attributes.put("specversion", "1.0");
        attributes.put(
                "id",
                requireNonNullElseGet(
                        json.text(members.get("id"), "id"), () -> Ids.next().toString()));
        attributes.put("source", source);
        attributes.put("type", requireNonNullElse(json.text(members.get("type"), "type"), ""));
        attributes.put("subject", requireNonNullElse(json.text(members.get("subject"), "subject"), ""));

        attributes.put("datacontenttype", "application/json");
        attributes.put("audience", String.join(",", json.texts(members.get("audience"), "audience")));
        attributes.put("excludeapps", String.join(",", json.texts(members.get("excludeApps"), "excludeApps")));
        attributes.put(
                "communitydid",
                requireNonNullElse(json.text(members.get("communityDid"), "communityDid"), "")
                        .strip());
        attributes.put("erasurekeys", String.join(",", json.texts(members.get("erasureKeys"), "erasureKeys")));
        attributes.values().removeIf(String::isEmpty);
        // An empty list admits no app, so it is not the same as none.
        if (!members.getOrDefault("onlyApps", "null").equals("null")) {
            attributes.put("onlyapps", String.join(",", json.texts(members.get("onlyApps"), "onlyApps")));
        }
        return attributes;
    }
}

package io.gatehouse.webhook.events;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.common.publishing.Event;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An event in the words of the OpenSocial protocol. */
public record ProtocolEvent(
        @Schema(description = "Always `opensocial.protocol.v1`.") @NotNull
        String protocolId,

        @Schema(description = "When it happened, by the publisher's word, or else when it was published.") @NotNull
        Instant issuedAt,

        @Schema(description = "The app that published it. Absent if the platform did.") @Nullable
        String actorAppId,

        @Schema(description = "The protocol's name for it. A key's rotation or revocation is `app.updated`.") @NotNull
        String event,

        @Schema(description = "The kind of thing that it is about, such as `profile`.") @Nullable
        String resource,

        @NotNull
        @JsonRawValue
        @Schema(
                implementation = Object.class,
                description = "The JSON that was published. For a change of keys, `appId` and `update`.")
        String payload,

        @Schema(description = "Its place in the event log.") @NotNull
        ProtocolEventMetadata metadata) {

    public static final String PROTOCOL_ID = "opensocial.protocol.v1";

    private static final String REGISTRY = "urn:gatehouse:registry-service";
    private static final Pattern MEMBERS = Pattern.compile(",\"members\":\\[[^]]*]}$");

    public record ProtocolEventMetadata(
            @Schema(description = "Pass it as `cursor` to read the events that follow this one.") @NotNull
            String cursor) {}

    public static List<ProtocolEvent> of(List<LoggedEvent> events, AppId reader) {
        return events.stream().map(event -> of(event, reader)).toList();
    }

    public static ProtocolEvent of(LoggedEvent logged, AppId reader) {
        Event event = logged.event();
        String name = EventNames.inProtocol(event.type());
        String keyUpdate = EventNames.keyUpdate(event.type());
        return new ProtocolEvent(
                PROTOCOL_ID,
                event.timestamp(),
                publisherOf(event),
                requireNonNullElse(name, event.type()),
                name == null ? null : ProtocolNames.resourceOf(name),
                // An app id holds nothing that JSON escapes.
                keyUpdate == null
                        ? releasedFieldsOf(event)
                        : "{\"appId\":\"%s\",\"update\":\"%s\"}".formatted(reader, keyUpdate),
                new ProtocolEventMetadata(logged.cursor()));
    }

    /** Nothing under the protocol gains a field, so an app's snapshot goes without its team, which is its last. */
    private static String releasedFieldsOf(Event event) {
        return event.source().equals(REGISTRY) && event.type().startsWith("app.")
                ? MEMBERS.matcher(event.data()).replaceFirst("}")
                : event.data();
    }

    private static @Nullable String publisherOf(Event event) {
        if (!event.source().startsWith(Event.APP_SOURCE_PREFIX)) {
            return null;
        }
        String app = event.source().substring(Event.APP_SOURCE_PREFIX.length());
        return AppId.isValid(app) ? app : null;
    }
}

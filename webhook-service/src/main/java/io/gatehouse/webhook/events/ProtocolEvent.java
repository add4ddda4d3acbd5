package io.gatehouse.webhook.events;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonRawValue;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.ProtocolNames;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An event in the words of the OpenSocial protocol. */
public record ProtocolEvent(
        @NotNull String protocolId,
        @NotNull Instant issuedAt,
        @Nullable String actorAppId,
        @NotNull String event,
        @Nullable String resource,

        @NotNull @JsonRawValue @Schema(implementation = Object.class)
        String payload,

        @NotNull ProtocolEventMetadata metadata) {

    public static final String PROTOCOL_ID = "opensocial.protocol.v1";

    public record ProtocolEventMetadata(@NotNull String cursor) {}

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
                keyUpdate == null ? event.data() : "{\"appId\":\"%s\",\"update\":\"%s\"}".formatted(reader, keyUpdate),
                new ProtocolEventMetadata(logged.cursor()));
    }

    private static @Nullable String publisherOf(Event event) {
        if (!event.source().startsWith(Event.APP_SOURCE_PREFIX)) {
            return null;
        }
        String app = event.source().substring(Event.APP_SOURCE_PREFIX.length());
        return AppId.isValid(app) ? app : null;
    }
}

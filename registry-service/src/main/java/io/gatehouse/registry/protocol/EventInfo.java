package io.gatehouse.registry.protocol;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.protocol.ProtocolNames;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

public record EventInfo(
        @Schema(description = "What to write in a subscription's `events`, such as `profile.updated`.") @NotNull
        String name,

        @Schema(description = "The kind of thing that the event is about, such as `profile`.") @NotNull
        String resource,

        @Schema(description = "What has happened when it is published, in at most 280 characters.") @NotNull
        String summary) {

    private static final int MAX_SUMMARY = 280;

    static List<EventInfo> all(Catalog catalog) {
        return catalog.eventTypes().stream()
                .filter(type -> ProtocolNames.EVENTS.has(type.name()))
                .map(type ->
                        new EventInfo(type.name(), ProtocolNames.resourceOf(type.name()), fitted(type.description())))
                .toList();
    }

    private static String fitted(String description) {
        return description.length() <= MAX_SUMMARY ? description : description.substring(0, MAX_SUMMARY - 1) + "…";
    }
}

package io.gatehouse.registry.protocol;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.protocol.ProtocolNames;
import jakarta.validation.constraints.NotNull;
import java.util.List;

public record EventInfo(
        @NotNull String name,
        @NotNull String resource,
        @NotNull String summary) {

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

package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.gateway.portal.page.Choice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The types of event to tick, each family under its wildcard. */
final class EventChoices {
    private EventChoices() {}

    static List<Choice> of(Catalog catalog, List<String> ticked) {
        Map<String, String> offered = new LinkedHashMap<>();
        offered.put("*", "Every event, now and in future");
        catalog.eventTypes().stream()
                .collect(Collectors.groupingBy(
                        type -> type.name().split("\\.", 2)[0], LinkedHashMap::new, Collectors.toList()))
                .forEach((family, types) -> {
                    if (types.stream().anyMatch(type -> !type.name().equals(family))) {
                        offered.put(family + ".*", "Every " + family + " event");
                    }
                    types.forEach(type -> offered.put(type.name(), type.description()));
                });
        // Saving the form must not drop a pattern that was set through the API.
        ticked.forEach(name -> offered.putIfAbsent(name, "Set through the API"));
        return offered.entrySet().stream()
                .map(type -> new Choice(
                        "events",
                        type.getKey(),
                        type.getValue(),
                        ticked.contains(type.getKey()),
                        isMember(type.getKey())))
                .toList();
    }

    private static boolean isMember(String name) {
        return name.contains(".") && !name.endsWith("*");
    }
}

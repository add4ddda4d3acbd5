package io.gatehouse.common.auth;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.apps.Rights;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How much a caller gets of the events that an app may see.
 *
 * @param capabilities those of a narrowed key, to which users' events are held; null where the app's own apply
 * @param duringPause whether it gets what has come since the app was paused
 */
public record EventAccess(@Nullable List<String> capabilities, boolean duringPause) {
    public static EventAccess of(Caller caller) {
        return new EventAccess(
                caller instanceof Caller.App key && key.narrowed()
                        ? key.rights().capabilities()
                        : null,
                caller instanceof Caller.Operator);
    }

    public boolean covers(String capability) {
        return capabilities == null || new Rights(List.of(), capabilities).hasCapability(capability);
    }

    public String @Nullable [] capabilityArray() {
        return capabilities == null ? null : capabilities.toArray(String[]::new);
    }

    /** To put to another service. No capability holds a character that a query would have to escape. */
    public String asQuery() {
        return "duringPause=" + duringPause + "&narrowed=" + (capabilities != null)
                + requireNonNullElse(capabilities, List.<String>of()).stream()
                        .map(name -> "&capability=" + name)
                        .collect(Collectors.joining());
    }
}

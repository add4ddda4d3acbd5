package io.gatehouse.common.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Scopes and capabilities, of an app, a key or a grant. Among either, {@code x.write} includes {@code x.read}. */
public record Rights(List<String> scopes, List<String> capabilities) {

    public static final Rights NONE = new Rights(List.of(), List.of());

    /** What it takes to read an app's own record. */
    public static final Rights READ_APP = of("protocol.read", "app.read");

    /** What it takes to read the event log. */
    public static final Rights READ_EVENTS = of("events.subscribe", "event.read");

    /** Between reading a community and running it. */
    private static final String PARTICIPATE = "community.participate";

    /** The capabilities that change only what is the app's own, each with the scope under which it does. */
    private static final Map<String, String> OWN_WRITES =
            Map.of("app.write", "protocol.write", "webhook.write", "webhooks.manage", "event.write", "events.publish");

    /** Beside those above and each {@code x.read}, the scopes that change nothing of a user's. */
    private static final Set<String> PASSIVE_SCOPES =
            Set.of("openid", "offline_access", "events.subscribe", "apps.register");

    public Rights {
        scopes = scopes.stream().distinct().toList();
        capabilities = capabilities.stream().distinct().toList();
    }

    public static Rights of(String scope, String capability) {
        return new Rights(List.of(scope), List.of(capability));
    }

    public static Rights of(String[] scopes, String[] capabilities) {
        return new Rights(List.of(scopes), List.of(capabilities));
    }

    /** The names that give this right: its own, and those that include it. */
    public static List<String> namesGiving(String right) {
        return switch (right) {
            case "community.read" -> List.of(right, PARTICIPATE, "community.write");
            case PARTICIPATE -> List.of(right, "community.write");
            default -> right.endsWith(".read") ? List.of(right, familyOf(right) + ".write") : List.of(right);
        };
    }

    /** The scope under which routes usually ask for this capability. */
    public static String usualScopeOf(String capability) {
        return switch (capability) {
            case "app.read" -> "protocol.read";
            case "webhook.read" -> "webhooks.manage";
            case "event.read" -> "events.subscribe";
            default ->
                OWN_WRITES.getOrDefault(
                        capability, capability.endsWith(".read") ? "resources.read" : "resources.write");
        };
    }

    public boolean hasScope(String scope) {
        return include(scopes, scope);
    }

    public boolean hasCapability(String capability) {
        return include(capabilities, capability);
    }

    /** Whether nothing of the others is beyond these. It mostly builds no lists, since every request asks. */
    public boolean cover(Rights others) {
        return (scopes.containsAll(others.scopes) || others.scopes.stream().allMatch(this::hasScope))
                && (capabilities.containsAll(others.capabilities)
                        || others.capabilities.stream().allMatch(this::hasCapability));
    }

    /** What these rights can be used for: with no scope that writes, a capability to write only reads. */
    public Rights usable() {
        for (String scope : scopes) {
            if (writesForUsers(scope)) {
                return this;
            }
        }
        return new Rights(
                scopes, capabilities.stream().map(this::withoutWritingForUsers).toList());
    }

    /** The names of both. */
    public Rights and(Rights others) {
        return new Rights(
                Stream.concat(scopes.stream(), others.scopes.stream()).toList(),
                Stream.concat(capabilities.stream(), others.capabilities.stream())
                        .toList());
    }

    /** These names less the others', whatever those include. */
    public Rights without(Rights others) {
        return new Rights(
                scopes.stream().filter(name -> !others.scopes.contains(name)).toList(),
                capabilities.stream()
                        .filter(name -> !others.capabilities.contains(name))
                        .toList());
    }

    /** Those of these rights that are, or include, one of the others. */
    public Rights givingAnyOf(Rights others) {
        return new Rights(giving(scopes, others.scopes), giving(capabilities, others.capabilities));
    }

    /** Each list that is given takes the place of ours. */
    public Rights overriddenBy(@Nullable List<String> otherScopes, @Nullable List<String> otherCapabilities) {
        return new Rights(requireNonNullElse(otherScopes, scopes), requireNonNullElse(otherCapabilities, capabilities));
    }

    /** The part of these rights that the others do not cover. */
    public Rights beyond(Rights others) {
        return new Rights(
                scopes.stream().filter(scope -> !others.hasScope(scope)).toList(),
                capabilities.stream()
                        .filter(name -> !others.hasCapability(name))
                        .toList());
    }

    /** What both allow: {@code x.write} within {@code x.read} leaves {@code x.read}. */
    public Rights within(Rights others) {
        return new Rights(sharedScopes(others), shared(capabilities, others.capabilities));
    }

    /** Refuses these rights if they go past the limit, as in {@code requireWithin(app, "the app does not have")}. */
    public Rights requireWithin(Rights limit, String which) {
        Rights excess = beyond(limit);
        if (!excess.scopes.isEmpty()) {
            throw ApiException.invalid("scopes", "holds what " + which + ": " + String.join(", ", excess.scopes));
        }
        if (!excess.capabilities.isEmpty()) {
            throw ApiException.invalid(
                    "capabilities", "holds what " + which + ": " + String.join(", ", excess.capabilities));
        }
        return this;
    }

    public String[] scopeArray() {
        return scopes.toArray(String[]::new);
    }

    public String[] capabilityArray() {
        return capabilities.toArray(String[]::new);
    }

    private String withoutWritingForUsers(String capability) {
        boolean writes = capability.endsWith(".write") || capability.equals(PARTICIPATE);
        String ownScope = OWN_WRITES.get(capability);
        return !writes || (ownScope != null && hasScope(ownScope)) ? capability : familyOf(capability) + ".read";
    }

    private static boolean writesForUsers(String scope) {
        return !scope.endsWith(".read") && !PASSIVE_SCOPES.contains(scope) && !OWN_WRITES.containsValue(scope);
    }

    private static boolean include(List<String> held, String right) {
        return held.contains(right) || !Collections.disjoint(held, namesGiving(right));
    }

    /** One that only comes with another is not spelt out, because services compare a JWT's scope as text. */
    private List<String> sharedScopes(Rights others) {
        List<String> both = shared(scopes, others.scopes);
        return both.stream()
                .filter(name -> (scopes.contains(name) && others.scopes.contains(name))
                        || namesGiving(name).stream().allMatch(wider -> wider.equals(name) || !both.contains(wider)))
                .toList();
    }

    private static List<String> shared(List<String> ours, List<String> theirs) {
        List<String> kept = ours.stream().filter(name -> include(theirs, name)).toList();
        return Stream.concat(kept.stream(), theirs.stream().filter(name -> include(ours, name) && !include(kept, name)))
                .toList();
    }

    private static List<String> giving(List<String> names, List<String> rights) {
        return names.stream()
                .filter(name ->
                        rights.stream().anyMatch(right -> namesGiving(right).contains(name)))
                .toList();
    }

    private static String familyOf(String right) {
        return right.substring(0, right.lastIndexOf('.'));
    }
}

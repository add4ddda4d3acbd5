package io.gatehouse.common.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Scopes and capabilities, of an app, a key or a grant. The capability {@code x.write} includes {@code x.read}. */
public record Rights(List<String> scopes, List<String> capabilities) {

    public static final Rights NONE = new Rights(List.of(), List.of());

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

    public boolean hasScope(String scope) {
        return scopes.contains(scope);
    }

    public boolean hasCapability(String capability) {
        return capabilities.contains(capability)
                || (capability.endsWith(".read") && capabilities.contains(capability.replaceFirst("read$", "write")));
    }

    /** Whether nothing of the others is beyond these. It builds no lists, since every request asks. */
    public boolean cover(Rights others) {
        return scopes.containsAll(others.scopes)
                && (capabilities.containsAll(others.capabilities)
                        || others.capabilities.stream().allMatch(this::hasCapability));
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
        return new Rights(
                scopes.stream().filter(others::hasScope).toList(),
                Stream.concat(
                                capabilities.stream().filter(others::hasCapability),
                                others.capabilities.stream()
                                        .filter(name -> hasCapability(name) && !others.hasCapability(writeOf(name))))
                        .toList());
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

    private static String writeOf(String capability) {
        return capability.replaceFirst("\\.read$", ".write");
    }
}

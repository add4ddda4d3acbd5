package io.gatehouse.gateway.account.atproto;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** How the gateway presents itself to authorization servers, and what it asks of them. */
@ConfigMapping(prefix = "gatehouse.atproto")
public interface ClientSettings {
    /** Separated by spaces. */
    @WithDefault("atproto repo:community.opensocial.membership")
    String scope();

    /** When to ask for {@code transition:generic}, which allows nearly everything. */
    @WithDefault("fallback")
    GenericScope genericScope();

    /** See {@link ClientKeys#parse}. */
    Optional<String> clientKeys();

    @WithDefault("Gatehouse")
    String clientName();

    Optional<String> logoUri();

    Optional<String> tosUri();

    Optional<String> policyUri();

    enum GenericScope {
        /** Only of a server that refuses granular scopes. */
        FALLBACK,
        ALWAYS,
        NEVER
    }
}

package io.gatehouse.token.oauth;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.ClientCredentials;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.secrets.Secret;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The services that may ask for a JWT: ours, and those of the team. Partners' apps ask the gateway. */
@Startup
@Singleton
class Clients {

    private final Map<String, Secret> secrets = new HashMap<>();

    record Client(String id) {

        String role() {
            return ClientCredentials.isOurs(id) ? id : CallerRole.SERVICE;
        }
    }

    Clients(
            TeamClientSettings settings,
            @ConfigProperty(name = "gatehouse.gateway-client-secret") String gatewaySecret,
            @ConfigProperty(name = "gatehouse.registry-client-secret") String registrySecret) {
        secrets.put(CallerRole.GATEWAY, new Secret(gatewaySecret));
        secrets.put(CallerRole.REGISTRY, new Secret(registrySecret));
        settings.byId().forEach((id, client) -> {
            if (client.secret().length() < 32
                    || client.secret().startsWith(ApiKeys.PREFIX)
                    || secrets.containsKey(hyphenated(id))) {
                throw new IllegalArgumentException(
                        "The client \"%s\" needs an id of its own, and a secret of at least 32 characters that is no API key."
                                .formatted(id));
            }
            secrets.put(hyphenated(id), new Secret(client.secret()));
        });
    }

    Client authenticate(ClientCredentials presented) {
        Secret expected = secrets.get(hyphenated(presented.id()));
        if (expected == null || !expected.matches(presented.secret().reveal())) {
            throw ClientCredentials.wrong();
        }
        return new Client(presented.id());
    }

    /** The name of a variable cannot tell a hyphen from an underscore. */
    private static String hyphenated(String id) {
        return id.replace('_', '-');
    }
}

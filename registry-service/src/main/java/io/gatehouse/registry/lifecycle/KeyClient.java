package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.keys.KeyCommands;
import io.gatehouse.registry.apps.App;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.UUID;

/** Gets keys from token-service, which alone makes and keeps them. */
@Singleton
public class KeyClient {

    private final ServiceClient tokens;

    KeyClient(ServiceClient.Factory clients) {
        this.tokens = clients.to("token");
    }

    public Uni<KeyedApp> rotate(App app, UUID keyId, boolean compromised, Cause cause) {
        return order(app, "rotations", new KeyCommands.Rotate(keyId, compromised, cause));
    }

    Uni<KeyedApp> firstKey(App app, Cause cause) {
        return order(app, "first-key", new KeyCommands.Issue(app.snapshot(), cause));
    }

    private Uni<KeyedApp> order(App app, String what, Object order) {
        return tokens.post("/internal/apps/" + app.id() + "/" + what, order, KeyCommands.Issued.class)
                .map(issued -> new KeyedApp(app, issued.apiKey()));
    }
}

package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.keys.KeyOrders;
import io.gatehouse.registry.apps.App;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.UUID;

/** Gets keys from token-service, which alone makes and keeps them. */
@Singleton
public class KeyDesk {

    private final ServiceClient tokens;

    KeyDesk(ServiceClient.Factory clients) {
        this.tokens = clients.to("token");
    }

    public Uni<KeyedApp> rotate(App app, UUID keyId, Cause cause) {
        return order(app, "rotations", new KeyOrders.Rotate(keyId, cause));
    }

    Uni<KeyedApp> firstKey(App app, Cause cause) {
        return order(app, "first-key", new KeyOrders.Issue(app.snapshot(), cause));
    }

    private Uni<KeyedApp> order(App app, String what, Object order) {
        return tokens.post("/internal/apps/" + app.id() + "/" + what, order, KeyOrders.Issued.class)
                .map(issued -> new KeyedApp(app, issued.apiKey()));
    }
}

package io.gatehouse.registry.apps;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;

/** Tells the services that keep copies of a change at once. Its Kafka event follows, and mends a call that failed. */
@Singleton
public class ChangeNotifier {

    private final ServiceClient tokens;
    private final ServiceClient webhooks;

    ChangeNotifier(ServiceClient.Factory clients) {
        this.tokens = clients.to("token");
        this.webhooks = clients.to("webhook");
    }

    /** Fails with 503 unless every gateway now obeys the change. */
    public Uni<Void> enforce(AppSnapshot app) {
        return enforce("/internal/apps/" + app.appId(), app);
    }

    /** Fails with 503 unless every gateway now obeys the change. */
    public Uni<Void> enforce(GrantSnapshot grant) {
        return enforce("/internal/grants/" + grant.grantId(), grant);
    }

    /** For a change that only gives, and whose answer must reach the caller come what may. */
    public Uni<Void> inform(AppSnapshot app) {
        return enforce(app).onFailure().recoverWithNull();
    }

    public Uni<Void> inform(GrantSnapshot grant) {
        return enforce(grant).onFailure().recoverWithNull();
    }

    private Uni<Void> enforce(String path, Object snapshot) {
        // A webhook-service that is down delivers nothing, so its absence is no reason to fail.
        Uni<Void> deliveries =
                webhooks.tell(HttpMethod.PUT, path, snapshot).onFailure().recoverWithNull();
        return Uni.join()
                .all(tokens.tell(HttpMethod.PUT, path, snapshot), deliveries)
                .andCollectFailures()
                .onFailure()
                .transform(failure -> ApiException.notYetEnforced())
                .replaceWithVoid();
    }
}

package io.gatehouse.gateway.services;

import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.warmup.OwnPort;
import io.gatehouse.common.warmup.Rehearsal;
import io.gatehouse.common.warmup.SharedRehearsals;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Sends an operator's requests through this gateway to the services, which refuse them for a missing field. */
@Singleton
class ForwardingRehearsals implements Rehearsal.Source {
    private final OwnPort own;
    private final SharedRehearsals shared;
    private final Secret operatorKey;

    ForwardingRehearsals(
            OwnPort own, SharedRehearsals shared, @ConfigProperty(name = "gatehouse.operator-key") String operatorKey) {
        this.own = own;
        this.shared = shared;
        this.operatorKey = new Secret(operatorKey);
    }

    @Override
    public List<Rehearsal> rehearsals() {
        return List.of(
                refused("registry", "/api/v1/apps/register", "{\"domain\":\"example.com\"}"),
                refused("webhook", "/api/v1/events/batch", "{\"events\":[{\"data\":{}}]}"),
                shared.writingTo(Topic.EVENTS),
                shared.writingTo(Topic.AUTH));
    }

    private Rehearsal refused(String service, String path, String body) {
        return Rehearsal.of(
                "a request to " + service + "-service",
                () -> own.post(path, "X-Operator-Key", operatorKey.reveal(), body, 400),
                own.address(),
                Replicas.configuredFor("token"),
                Replicas.configuredFor(service));
    }
}

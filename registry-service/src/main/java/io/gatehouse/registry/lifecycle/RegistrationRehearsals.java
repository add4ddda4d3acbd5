package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.CopyVersion;
import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.calls.TokenClient;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.warmup.OwnPort;
import io.gatehouse.common.warmup.Rehearsal;
import io.gatehouse.common.warmup.SharedRehearsals;
import io.gatehouse.registry.apps.AppKind;
import io.gatehouse.registry.apps.NewApp;
import io.gatehouse.registry.fields.Addresses;
import io.gatehouse.registry.fields.Names;
import io.gatehouse.registry.fields.PartnerMetadata;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;

/** Goes through the parts of a registration, and registers nothing. */
@Singleton
class RegistrationRehearsals implements Rehearsal.Source {
    private final Registrations registrations;
    private final SharedRehearsals shared;
    private final OwnPort own;
    private final TokenClient tokens;
    private final ServiceClient.Factory clients;
    private final Catalog catalog;
    private final Codec codec;

    RegistrationRehearsals(
            Registrations registrations,
            SharedRehearsals shared,
            OwnPort own,
            TokenClient tokens,
            ServiceClient.Factory clients,
            Catalog catalog,
            Codec codec) {
        this.registrations = registrations;
        this.shared = shared;
        this.own = own;
        this.tokens = tokens;
        this.clients = clients;
        this.catalog = catalog;
        this.codec = codec;
    }

    @Override
    public List<Rehearsal> rehearsals() {
        return List.of(
                Rehearsal.of("storing an app", this::store),
                Rehearsal.of("a request", this::request, own.address(), Replicas.configuredFor("token")),
                calling("token"),
                calling("webhook"),
                shared.writingTo(Topic.APPS));
    }

    private Uni<?> store() {
        AppId id = AppId.random();
        NewApp app = new NewApp(
                id,
                Names.clean("name", "Rehearsal"),
                Addresses.domain("domain", id.value().replace('_', '-') + ".example.com"),
                AppKind.WEB,
                AppStatus.ACTIVE,
                null,
                null,
                List.of(),
                false,
                catalog.selfService(),
                PartnerMetadata.none(),
                null);
        return SharedRehearsals.rolledBack(() -> registrations.store(app, new Caller.Operator(null)))
                .map(stored -> codec.bytes(LifecycleResource.AppWithKey.of(new KeyedApp(stored, ApiKeys.generate()))));
    }

    /** Our own JWT is a good one, but of a role that may not register. */
    private Uni<Void> request() {
        return tokens.own()
                .chain(token -> own.post("/api/v1/apps/register", "Authorization", Bearer.header(token), "{}", 403));
    }

    private Rehearsal calling(String service) {
        return Rehearsal.of(
                "a call to " + service + "-service",
                () -> clients.to(service)
                        .post("/internal/copies/apps", new CopyVersion.Question(List.of()), CopyVersion.Answer.class),
                Replicas.configuredFor("token"),
                Replicas.configuredFor(service));
    }
}

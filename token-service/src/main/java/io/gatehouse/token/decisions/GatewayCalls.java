package io.gatehouse.token.decisions;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.Renewal;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.cache.DecisionCache;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;

/** What the gateway asks when its memory and Redis cannot answer. */
@Path("/internal")
@Cancellable(false)
@RolesAllowed(CallerRole.GATEWAY)
public class GatewayCalls {

    private final Decisions decisions;
    private final DecisionCache cache;
    private final AppCopies apps;
    private final Clock clock;

    GatewayCalls(Decisions decisions, DecisionCache cache, AppCopies apps, Clock clock) {
        this.decisions = decisions;
        this.cache = cache;
        this.apps = apps;
        this.clock = clock;
    }

    @POST
    @Path("key-lookups")
    public Uni<KeyRef> identify(KeyRef.Lookup lookup) {
        return decisions
                .identify(lookup.sha256())
                .map(key -> key.orElseThrow(() -> ApiException.notFound("key_not_found", "No key has this hash.")));
    }

    @POST
    @Path("key-lookups/batch")
    public Uni<KeyRef.Found> identifyAll(KeyRef.Lookups lookups) {
        return decisions.identifyAll(lookups.hashes()).map(KeyRef.Found::new);
    }

    /** The gateway asks for no fill while it cannot reach Redis itself. */
    @POST
    @Path("decisions")
    public Uni<Decision> decide(KeyRef key, @RestQuery boolean fill) {
        Instant readAt = clock.instant();
        return decisions
                .on(key)
                .call(decision -> fill
                        ? cache.fill(List.of(decision), readAt).onFailure().recoverWithNull()
                        : Uni.createFrom().voidItem());
    }

    @POST
    @Path("renewals")
    public Uni<Void> renew(Renewal renewal) {
        Instant readAt = clock.instant();
        return decisions.onAll(renewal.keys()).chain(made -> cache.fill(made, readAt));
    }

    @GET
    @Path("apps/{appId}/status")
    public Uni<AppStatus> status(@RestPath AppId appId) {
        return Panache.withSession(() -> apps.get(appId)).map(AppCopy::status);
    }
}

package io.gatehouse.token.sync;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.audit.AuditEntry;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyCommands;
import io.gatehouse.token.cache.DecisionCache;
import io.gatehouse.token.keys.Rotations;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.time.Duration;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** What the registry needs done before it answers its own caller. */
@Path("/internal")
@Cancellable(false)
@RolesAllowed(CallerRole.REGISTRY)
public class RegistryCalls {

    private final AppSync sync;
    private final Rotations rotations;
    private final DecisionCache decisions;
    private final AuditLog audit;

    RegistryCalls(AppSync sync, Rotations rotations, DecisionCache decisions, AuditLog audit) {
        this.sync = sync;
        this.rotations = rotations;
        this.decisions = decisions;
        this.audit = audit;
    }

    @PUT
    @Path("apps/{appId}")
    public Uni<Void> followApp(AppSnapshot app) {
        return sync.apply(app).chain(decisions::enforce);
    }

    @PUT
    @Path("grants/{grantId}")
    public Uni<Void> followGrant(GrantSnapshot grant) {
        return sync.apply(grant).chain(decisions::enforce);
    }

    @POST
    @Path("apps/{appId}/first-key")
    public Uni<KeyCommands.Issued> issue(KeyCommands.Issue order) {
        return sync.issue(order)
                .call(first -> decisions.enforceIfPossible(first.app()))
                .map(first -> new KeyCommands.Issued(first.key().apiKey()));
    }

    @POST
    @Path("apps/{appId}/rotations")
    public Uni<KeyCommands.Issued> rotate(@RestPath AppId appId, KeyCommands.Rotate order) {
        return rotations
                .rotate(new Rotations.Rotation(
                        appId, order.keyId(), Duration.ZERO, order.compromised(), true, order.cause()))
                .map(successor -> new KeyCommands.Issued(successor.apiKey()));
    }

    @GET
    @Path("apps/{appId}/audit")
    public Uni<AuditEntry.Batch> audit(@RestPath AppId appId, @BeanParam PageRequest page) {
        return audit.read(appId, page);
    }
}

package io.gatehouse.webhook.apps;

import io.gatehouse.common.apps.CopyVersion;
import io.gatehouse.common.auth.CallerRole;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Tells the registry's reconciler which versions we hold. */
@Path("/internal/copies")
@Cancellable(false)
@RolesAllowed(CallerRole.REGISTRY)
public class CopyVersionCalls {
    private static final String APPS =
            "SELECT app_id, version, key_epoch, status = 'revoked', member_ids FROM apps WHERE app_id = ANY ($1)";
    private static final String GRANTS =
            "SELECT grant_id::text, version, 0, NOT active FROM grants WHERE grant_id = ANY ($1::text[]::uuid[])";

    private final Pool database;

    CopyVersionCalls(Pool database) {
        this.database = database;
    }

    @POST
    @Path("apps")
    public Uni<CopyVersion.Answer> apps(CopyVersion.Question question) {
        return CopyVersion.answer(database, APPS, question);
    }

    @POST
    @Path("grants")
    public Uni<CopyVersion.Answer> grants(CopyVersion.Question question) {
        return CopyVersion.answer(database, GRANTS, question);
    }
}

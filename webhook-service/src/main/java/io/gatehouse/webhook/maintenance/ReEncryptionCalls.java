package io.gatehouse.webhook.maintenance;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.secrets.ReEncryption;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/internal/re-encryption")
@Cancellable(false)
@RolesAllowed(CallerRole.REGISTRY)
public class ReEncryptionCalls {

    private final ReEncryption reEncryption;

    ReEncryptionCalls(ReEncryption reEncryption) {
        this.reEncryption = reEncryption;
    }

    @POST
    public Uni<ReEncryption.Progress> advance() {
        return reEncryption.advance();
    }
}

package io.gatehouse.token.keys;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.keys.LeakedKeys;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Where the gateway hands in the keys that were reported to it. */
@Path("/internal/leaks")
@Cancellable(false)
@RolesAllowed(CallerRole.GATEWAY)
public class LeakCalls {

    private final ReportedKeys reported;

    LeakCalls(ReportedKeys reported) {
        this.reported = reported;
    }

    @POST
    public Uni<Void> end(LeakedKeys keys) {
        return reported.end(keys.leaks());
    }
}

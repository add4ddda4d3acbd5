package io.gatehouse.gateway.account.users;

import io.gatehouse.gateway.account.sessions.BrowserSessions;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/users/me")
@Cancellable(false)
@Tag(name = "Sign-in")
@SecurityRequirement(name = "session")
public class UserResource {
    private final BrowserSessions sessions;
    private final Users users;

    UserResource(BrowserSessions sessions, Users users) {
        this.sessions = sessions;
        this.users = users;
    }

    @GET
    @Operation(
            operationId = "getCurrentUser",
            summary = "Read the user who is signed in",
            description = "The answer's `x-csrf-token` header has the token that the session's writes need.")
    public Uni<UserView> me(HttpServerRequest http) {
        return sessions.require(http)
                .invoke(() -> sessions.showCsrfToken(http))
                .chain(session -> users.current(session.grant().did()));
    }
}

package io.gatehouse.gateway.account.signin;

import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.account.atproto.ClientMetadata;
import io.gatehouse.gateway.account.atproto.OAuthClient;
import io.gatehouse.gateway.account.atproto.SignInPaths;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

/** What authorization servers fetch to learn of this client. */
@Path("/")
@Cancellable(false)
@Unlimited
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Sign-in")
public class ClientResource {
    private final OAuthClient client;

    ClientResource(OAuthClient client) {
        this.client = client;
    }

    @GET
    @Path(SignInPaths.NATIVE_METADATA)
    @Operation(
            operationId = "getClientMetadata",
            summary = "Read the AT Protocol client's metadata",
            description = "A user's authorization server fetches this during a sign-in. Apps do not need it.")
    public Uni<ClientMetadata> metadata() {
        return Uni.createFrom().item(client.metadata(SignInPaths.NATIVE));
    }

    @GET
    @Path(SignInPaths.FORUM_METADATA)
    @Operation(
            operationId = "getForumClientMetadata",
            summary = "Read the metadata of the client behind /api/auth",
            description = "It differs from `/oauth-client-metadata.json` in its id and its redirect URI.")
    public Uni<ClientMetadata> forumMetadata() {
        return Uni.createFrom().item(client.metadata(SignInPaths.FORUM));
    }

    @GET
    @Path(OAuthClient.JWKS_PATH)
    @Operation(
            operationId = "getClientKeys",
            summary = "Read the AT Protocol client's public keys",
            description = "With these, users' servers authenticate the platform."
                    + " The keys for its JWTs are at `/oauth/jwks`.")
    public Uni<Map<String, Object>> keys() {
        return Uni.createFrom().item(client.publicKeys());
    }
}

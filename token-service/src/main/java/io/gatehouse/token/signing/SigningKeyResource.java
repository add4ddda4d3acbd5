package io.gatehouse.token.signing;

import io.gatehouse.common.auth.CallerRole;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

@Path("/")
@Cancellable(false)
public class SigningKeyResource {

    private final SigningKeys keys;

    public record KeySet(
            @Schema(description = "JSON Web Keys (RFC 7517). Pick one by the `kid` in a JWT's header.") @NotNull
            List<Map<String, Object>> keys) {}

    public record NextSigningKey(
            @Schema(description = "The new key's `kid`.") @NotNull
            String keyId,

            @Schema(description = "When it begins to sign. It is in `/oauth/jwks` before then.") @NotNull
            Instant signsFrom) {}

    SigningKeyResource(SigningKeys keys) {
        this.keys = keys;
    }

    @GET
    @Path("oauth/jwks")
    @PermitAll
    @Tag(name = "OAuth 2.0")
    @Operation(
            operationId = "getJwks",
            summary = "The public keys that sign our JWTs",
            description = "A key is listed before it signs, and until its last token has expired,"
                    + " so the set can be cached.")
    public Uni<KeySet> published() {
        return Uni.createFrom().item(new KeySet(keys.published()));
    }

    @POST
    @Path("api/v1/admin/signing-keys/rotate")
    @RolesAllowed(CallerRole.OPERATOR)
    @Tag(name = "Operators")
    @Operation(
            operationId = "rotateSigningKey",
            summary = "Publish a new signing key ahead of schedule",
            description = "It begins to sign after a wait, by default 10 minutes. JWTs of the old key stay valid.")
    public Uni<NextSigningKey> rotate() {
        return keys.rotate().map(key -> new NextSigningKey(key.id(), key.signsFrom()));
    }
}

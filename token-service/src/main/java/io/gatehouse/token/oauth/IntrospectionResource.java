package io.gatehouse.token.oauth;

import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.TokenVerifier;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/oauth/introspect")
@Cancellable(false)
public class IntrospectionResource {

    private final Introspection introspection;
    private final Clients clients;
    private final TokenVerifier verifier;

    IntrospectionResource(Introspection introspection, Clients clients, TokenVerifier verifier) {
        this.introspection = introspection;
        this.clients = clients;
        this.verifier = verifier;
    }

    /** Checks its caller itself, because a service may present either its JWT or its client secret. */
    @POST
    @PermitAll
    @Consumes(MediaType.APPLICATION_FORM_URLENCODED)
    @Tag(name = "OAuth 2.0")
    @Operation(operationId = "introspectToken", summary = "Ask whether a key or a JWT holds right now")
    public Uni<Map<String, Object>> introspect(@BeanParam ClientForm credentials, @RestForm @Nullable String token) {
        return authenticate(credentials).chain(() -> introspection.of(TokenParameter.require(token)));
    }

    private Uni<?> authenticate(ClientForm credentials) {
        Optional<Secret> token = Bearer.tokenIn(credentials.authorization());
        if (token.isEmpty()) {
            return Uni.createFrom().item(clients.authenticate(credentials.parse()));
        }
        return verifier.verify(token.get().reveal(), Audience.INTERNAL)
                .map(found -> found.filter(jwt ->
                                !Collections.disjoint(jwt.getGroups(), Set.of(CallerRole.SERVICE, CallerRole.OPERATOR)))
                        .orElseThrow(() -> ApiException.unauthorized(
                                "invalid_client", "Only a service or an operator may introspect.")));
    }
}

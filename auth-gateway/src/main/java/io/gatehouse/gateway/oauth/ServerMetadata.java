package io.gatehouse.gateway.oauth;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.gateway.access.Unlimited;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

/** RFC 8414, from which a stock OAuth client configures itself. */
@Path("/.well-known/oauth-authorization-server")
@Cancellable(false)
@Unlimited
public class ServerMetadata {

    private static final List<String> AUTH_METHODS = List.of("client_secret_basic", "client_secret_post");

    private final Map<String, Object> document = new LinkedHashMap<>();

    ServerMetadata(@ConfigProperty(name = "gatehouse.public-url") String issuer, Catalog catalog) {
        document.put("issuer", issuer);
        document.put("jwks_uri", issuer + "/oauth/jwks");
        document.put("token_endpoint", issuer + "/oauth/token");
        document.put("token_endpoint_auth_methods_supported", AUTH_METHODS);
        document.put("introspection_endpoint", issuer + "/oauth/introspect");
        document.put("introspection_endpoint_auth_methods_supported", AUTH_METHODS);
        document.put("revocation_endpoint", issuer + "/oauth/revoke");
        document.put("revocation_endpoint_auth_methods_supported", AUTH_METHODS);
        document.put("grant_types_supported", List.of("client_credentials"));
        document.put("response_types_supported", List.of());
        document.put("scopes_supported", catalog.everything().scopes());
    }

    @GET
    @Tag(name = "OAuth 2.0")
    @Operation(operationId = "getServerMetadata", summary = "The OAuth server's metadata")
    public Uni<Map<String, Object>> get() {
        return Uni.createFrom().item(document);
    }
}

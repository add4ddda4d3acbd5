package io.gatehouse.gateway.oauth;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.oauth.OAuthScope;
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

/** RFC 8414 and OpenID Connect Discovery, from which a stock client configures itself. One document serves both. */
@Path("/")
@Cancellable(false)
@Unlimited
@Tag(name = "OAuth 2.0")
public class ServerMetadata {
    private static final List<String> BY_SECRET = List.of("client_secret_basic", "client_secret_post");
    private static final List<String> BY_SECRET_OR_PUBLIC =
            List.of("client_secret_basic", "client_secret_post", "none");

    private final Map<String, Object> document = new LinkedHashMap<>();

    ServerMetadata(@ConfigProperty(name = "gatehouse.public-url") String issuer, Catalog catalog) {
        document.put("issuer", issuer);
        document.put("jwks_uri", issuer + "/oauth/jwks");
        document.put("authorization_endpoint", issuer + "/oauth/authorize");
        document.put("token_endpoint", issuer + "/oauth/token");
        document.put("token_endpoint_auth_methods_supported", BY_SECRET_OR_PUBLIC);
        document.put("introspection_endpoint", issuer + "/oauth/introspect");
        document.put("introspection_endpoint_auth_methods_supported", BY_SECRET);
        document.put("revocation_endpoint", issuer + "/oauth/revoke");
        document.put("revocation_endpoint_auth_methods_supported", BY_SECRET_OR_PUBLIC);
        document.put("userinfo_endpoint", issuer + "/oauth/userinfo");
        document.put("service_documentation", issuer + "/docs");
        document.put(
                "grant_types_supported", List.of("client_credentials", UserGrantTypes.CODE, UserGrantTypes.REFRESH));
        document.put("response_types_supported", List.of("code"));
        document.put("response_modes_supported", List.of("query"));
        document.put("code_challenge_methods_supported", List.of("S256"));
        document.put("authorization_response_iss_parameter_supported", true);
        document.put("request_uri_parameter_supported", false);
        document.put("prompt_values_supported", List.of("none", "login", "consent", "select_account"));
        document.put(
                "scopes_supported",
                List.of(OAuthScope.write(catalog.everything()).split(" ")));
        document.put("subject_types_supported", List.of("public"));
        document.put("id_token_signing_alg_values_supported", List.of("RS256"));
        document.put(
                "claims_supported",
                List.of(
                        "iss",
                        "sub",
                        "aud",
                        "exp",
                        "iat",
                        "auth_time",
                        "nonce",
                        "did",
                        "preferred_username",
                        "handle"));
    }

    @GET
    @Path(".well-known/oauth-authorization-server")
    @Operation(
            operationId = "getServerMetadata",
            summary = "The OAuth server's metadata",
            description = "The endpoints, scopes and methods, from which an OAuth library sets itself up (RFC 8414).")
    public Uni<Map<String, Object>> get() {
        return Uni.createFrom().item(document);
    }

    @GET
    @Path(".well-known/openid-configuration")
    @Operation(
            operationId = "getOpenIdConfiguration",
            summary = "The same metadata, where OpenID Connect looks for it",
            description = "Give an OpenID Connect library the platform's URL as the issuer, and it reads this.")
    public Uni<Map<String, Object>> forOpenId() {
        return get();
    }
}

package io.gatehouse.gateway.account.atproto;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.account.identity.Origin;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A server that has declared all that https://atproto.com/specs/oauth asks of it. */
public record AuthorizationServer(
        Origin issuer,
        String authorizationEndpoint,
        String pushedRequestEndpoint,
        String tokenEndpoint,
        @Nullable String revocationEndpoint) {

    private static final Map<String, List<String>> MUST_LIST = Map.of(
            "response_types_supported", List.of("code"),
            "grant_types_supported", List.of("authorization_code", "refresh_token"),
            "code_challenge_methods_supported", List.of("S256"),
            "scopes_supported", List.of(Scopes.ATPROTO),
            "token_endpoint_auth_methods_supported", List.of("none", "private_key_jwt"),
            "token_endpoint_auth_signing_alg_values_supported", List.of("ES256"),
            "dpop_signing_alg_values_supported", List.of("ES256"));

    private static final List<String> MUST_BE_TRUE = List.of(
            "authorization_response_iss_parameter_supported",
            "require_pushed_authorization_requests",
            "client_id_metadata_document_supported");

    static AuthorizationServer read(Origin issuer, JsonNode metadata) {
        require(issuer.value().equals(metadata.path("issuer").textValue()), issuer, "must name that origin as issuer");
        MUST_LIST.forEach((field, values) -> values.forEach(
                value -> require(lists(metadata, field, value), issuer, "must list " + value + " in " + field)));
        MUST_BE_TRUE.forEach(field -> require(metadata.path(field).booleanValue(), issuer, "must set " + field));
        require(
                !lists(metadata, "token_endpoint_auth_signing_alg_values_supported", "none"),
                issuer,
                "must not list none in token_endpoint_auth_signing_alg_values_supported");
        require(
                metadata.path("require_request_uri_registration").asBoolean(true),
                issuer,
                "must not turn off require_request_uri_registration");
        return new AuthorizationServer(
                issuer,
                endpoint(issuer, metadata, "authorization_endpoint"),
                endpoint(issuer, metadata, "pushed_authorization_request_endpoint"),
                endpoint(issuer, metadata, "token_endpoint"),
                metadata.hasNonNull("revocation_endpoint") ? endpoint(issuer, metadata, "revocation_endpoint") : null);
    }

    static ApiException invalid(Origin server, String complaint) {
        return ApiException.badRequest(
                "invalid_server_metadata", "The OAuth metadata of " + server + " " + complaint + ".");
    }

    /** Plain HTTP only under an issuer that uses it, which only development allows. */
    private static String endpoint(Origin issuer, JsonNode metadata, String field) {
        String url = metadata.path(field).asText();
        boolean secureEnough = url.startsWith("https://") || issuer.value().startsWith("http://");
        boolean wellFormed =
                url.matches("[!-~&&[^#]]{1,2048}") && Origin.ofUrl(url).isPresent();
        require(secureEnough && wellFormed, issuer, "must give an HTTPS URL as " + field);
        return url;
    }

    private static boolean lists(JsonNode metadata, String field, String value) {
        return metadata.path(field).valueStream().anyMatch(entry -> value.equals(entry.textValue()));
    }

    private static void require(boolean holds, Origin issuer, String complaint) {
        if (!holds) {
            throw invalid(issuer, complaint);
        }
    }
}

package io.gatehouse.common.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An OAuth client's id and secret, from HTTP Basic or from the form (RFC 6749, section 2.3.1). */
public record ClientCredentials(String id, Secret secret) {

    private static final String BASIC = "Basic ";

    public static ClientCredentials of(
            @Nullable String authorization, @Nullable String formId, @Nullable String formSecret) {
        if (authorization != null && authorization.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
            if (formSecret != null) {
                throw ApiException.badRequest(
                        "invalid_request", "Send the client's secret in the header or in the form, not in both.");
            }
            ClientCredentials client =
                    fromBasic(authorization.substring(BASIC.length()).strip());
            if (formId != null && !formId.strip().equals(client.id())) {
                throw ApiException.badRequest("invalid_request", "The header and the form name different clients.");
            }
            return client;
        }
        if (formId == null || formSecret == null) {
            throw ApiException.unauthorized(
                    "invalid_client",
                    "Send the client's id and secret with HTTP Basic, or as client_id and client_secret.");
        }
        return new ClientCredentials(formId.strip(), new Secret(formSecret.strip()));
    }

    /** Whether the id is that of one of our own services, which never come through the gateway. */
    public static boolean isOurs(String id) {
        return Set.of(CallerRole.GATEWAY, CallerRole.REGISTRY).contains(id.replace('_', '-'));
    }

    public static ApiException wrong() {
        return ApiException.unauthorized("invalid_client", "The client's id or secret is wrong.");
    }

    public static void requireGrantType(@Nullable String grantType) {
        if (grantType == null) {
            throw ApiException.invalid("grant_type", "is missing");
        }
        if (!grantType.equals("client_credentials")) {
            throw ApiException.badRequest(
                    "unsupported_grant_type",
                    "The grant_type must be client_credentials or, for an app at the gateway, authorization_code or refresh_token.");
        }
    }

    private static ClientCredentials fromBasic(String encoded) {
        try {
            String[] parts = new String(Base64.getDecoder().decode(encoded), UTF_8).split(":", 2);
            if (parts.length == 2) {
                return new ClientCredentials(decode(parts[0]), new Secret(decode(parts[1])));
            }
        } catch (IllegalArgumentException malformed) {
            // Refused below.
        }
        throw ApiException.unauthorized("invalid_client", "The Authorization header is not valid HTTP Basic.");
    }

    /** Clients should form-encode both parts, and many do not: a plus sign stands for itself either way. */
    private static String decode(String part) {
        return URLDecoder.decode(part.replace("+", "%2B"), UTF_8).strip();
    }
}

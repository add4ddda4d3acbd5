package io.gatehouse.gateway.account.signin;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** What an authorization server sends the browser back with (RFC 6749, section 4.1.2, and RFC 9207). */
public record Callback(
        @RestQuery @Parameter(description = "Names the sign-in that this finishes. It works once.") @Nullable
        String state,

        @RestQuery
        @Parameter(description = "The authorization server's issuer, which must be where the sign-in began.")
        @Nullable
        String iss,

        @RestQuery @Parameter(description = "The authorization code, if the user agreed.") @Nullable
        String code,

        @RestQuery @Parameter(description = "Why there is no code: `access_denied` if the user declined.") @Nullable
        String error) {

    /** An error counts only from the right issuer, too. */
    void requireIssuer(Origin expected) {
        if (!expected.value().equals(iss)) {
            throw ApiException.badRequest(
                    "issuer_mismatch",
                    "The sign-in began at the issuer %s, but the callback's iss is %s."
                            .formatted(expected, iss == null ? "missing" : RemoteResponse.quote(iss)));
        }
    }

    boolean denied() {
        return "access_denied".equals(error);
    }

    String requireCode() {
        if (error != null) {
            throw ApiException.badRequest(
                    "server_refused",
                    "The authorization server reported the error " + RemoteResponse.quote(error) + ".");
        }
        if (code == null || code.isBlank()) {
            throw ApiException.invalid("code", "is missing from the callback");
        }
        return code;
    }

    @Override
    public String toString() {
        return "Callback from " + iss;
    }
}

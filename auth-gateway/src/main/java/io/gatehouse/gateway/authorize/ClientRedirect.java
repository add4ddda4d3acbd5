package io.gatehouse.gateway.authorize;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationErrorResponse;
import com.nimbusds.oauth2.sdk.AuthorizationResponse;
import com.nimbusds.oauth2.sdk.AuthorizationSuccessResponse;
import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.OAuthErrorBody;
import io.gatehouse.common.oauth.RedirectUris;
import io.gatehouse.common.oauth.RegisteredClient;
import io.gatehouse.common.oauth.SignInTrail;
import io.gatehouse.common.secrets.Secret;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The way back to the app, once it is known to be the app's own (RFC 6749, section 4.1.2, and RFC 9207). */
record ClientRedirect(
        RegisteredClient client, String uri, @Nullable String state, String issuer) {

    static ClientRedirect of(RegisteredClient client, Parameters parameters, String issuer) {
        return new ClientRedirect(
                client,
                client.addresses().require("redirect_uri", parameters.require("redirect_uri")),
                parameters.first("state").orElse(null),
                issuer);
    }

    String with(Secret code) {
        return to(new AuthorizationSuccessResponse(
                URI.create(uri), new AuthorizationCode(code.reveal()), null, null, new Issuer(issuer), null));
    }

    String with(ApiException refusal) {
        OAuthErrorBody error = OAuthErrorBody.of(refusal);
        return to(new AuthorizationErrorResponse(
                URI.create(uri), new ErrorObject(error.error(), error.description()), null, new Issuer(issuer), null));
    }

    String stateHash() {
        return SignInTrail.hashOf(state);
    }

    /** Nimbus would refuse a state of spaces, and rewrite the query that the app registered. */
    private String to(AuthorizationResponse response) {
        Map<String, List<String>> parameters = new TreeMap<>(response.toParameters());
        if (state != null) {
            parameters.put("state", List.of(state));
        }
        return RedirectUris.withQuery(uri, URLUtils.serializeParameters(parameters));
    }
}

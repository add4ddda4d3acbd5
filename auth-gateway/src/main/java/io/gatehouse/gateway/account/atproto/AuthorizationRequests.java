package io.gatehouse.gateway.account.atproto;

import com.nimbusds.oauth2.sdk.AuthorizationRequest;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.DidDocument;
import io.gatehouse.gateway.account.identity.Handle;
import io.gatehouse.gateway.account.identity.Identifier;
import io.gatehouse.gateway.account.identity.Identities;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The first half of the flow: finds the user's server, and pushes a request to it (RFC 9126) with PKCE (RFC 7636). */
@Singleton
public class AuthorizationRequests {
    private final Identities identities;
    private final Discovery discovery;
    private final OAuthClient client;
    private final Endpoints endpoints;

    /** A request that waits at the server, and where to send the browser for it. */
    public record Pushed(Authorization authorization, String redirectUrl) {}

    private record Hints(@Nullable String account, boolean again) {}

    AuthorizationRequests(Identities identities, Discovery discovery, OAuthClient client, Endpoints endpoints) {
        this.identities = identities;
        this.discovery = discovery;
        this.client = client;
        this.endpoints = endpoints;
    }

    /** With {@code again}, the server is asked not to go by a session of its own. */
    public Uni<Pushed> push(Identifier named, SignInPaths paths, boolean again) {
        if (named instanceof Origin host) {
            return discovery.ofHost(host).chain(server -> push(begin(server, paths, null), new Hints(null, again)));
        }
        Uni<DidDocument> account =
                named instanceof Handle handle ? identities.find(handle) : identities.find((Did) named);
        return account.chain(document -> discovery
                .ofPds(document.pds())
                .chain(server -> push(begin(server, paths, document.did()), new Hints(named.value(), again))));
    }

    private Authorization begin(AuthorizationServer server, SignInPaths paths, @Nullable Did expected) {
        return new Authorization(
                new Secret(new State().getValue()),
                new Secret(new CodeVerifier().getValue()),
                client.redirectUri(paths),
                server,
                client.newCredentials(paths),
                expected);
    }

    private Uni<Pushed> push(Authorization authorization, Hints hints) {
        String fallback = client.scopes().fallback();
        // Only a refusal tells: servers accept granular scopes that their metadata does not list.
        return post(authorization, client.scopes().requested(), hints)
                .chain(reply -> fallback != null && Endpoints.isError(reply, "invalid_scope")
                        ? post(authorization, fallback, hints)
                        : Uni.createFrom().item(reply))
                .map(reply -> Endpoints.requireSuccess(reply, "the authorization request"))
                .map(reply -> new Pushed(authorization, redirectUrl(authorization, reply)));
    }

    private Uni<RemoteResponse> post(Authorization authorization, String scope, Hints hints) {
        var request = new AuthorizationRequest.Builder(
                        ResponseType.CODE,
                        new ClientID(authorization.credentials().clientId()))
                .redirectionURI(URI.create(authorization.redirectUri()))
                .scope(new Scope(scope.split(" ")))
                .state(new State(authorization.state().reveal()))
                .codeChallenge(new CodeVerifier(authorization.codeVerifier().reveal()), CodeChallengeMethod.S256);
        if (hints.account() != null) {
            request.customParameter("login_hint", hints.account());
        }
        if (hints.again()) {
            request.customParameter("prompt", "login");
        }
        AuthorizationServer server = authorization.server();
        return endpoints.post(
                server.issuer(),
                server.pushedRequestEndpoint(),
                authorization.credentials(),
                request.build().toParameters());
    }

    private static String redirectUrl(Authorization authorization, RemoteResponse reply) {
        String requestUri = reply.json().path("request_uri").asText();
        if (!requestUri.matches("[!-~]{1,2048}")) {
            throw ApiException.badRequest("server_refused", reply.from() + " gave no usable request_uri.");
        }
        String endpoint = authorization.server().authorizationEndpoint();
        String query = URLUtils.serializeParameters(new TreeMap<>(Map.of(
                "client_id", List.of(authorization.credentials().clientId()), "request_uri", List.of(requestUri))));
        return endpoint + (endpoint.contains("?") ? "&" : "?") + query;
    }
}

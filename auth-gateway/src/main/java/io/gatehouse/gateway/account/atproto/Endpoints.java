package io.gatehouse.gateway.account.atproto;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteRequest;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.gatehouse.gateway.account.identity.RemoteServers;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Posts forms to an authorization server, as this client and with a DPoP proof. */
@Singleton
class Endpoints {
    private final OAuthClient client;
    private final Dpop dpop;
    private final RemoteServers servers;

    Endpoints(OAuthClient client, Dpop dpop, RemoteServers servers) {
        this.client = client;
        this.dpop = dpop;
        this.servers = servers;
    }

    Uni<RemoteResponse> post(
            Origin issuer, String url, SessionCredentials credentials, Map<String, List<String>> fields) {
        return post(issuer, url, credentials, fields, servers.timeout());
    }

    Uni<RemoteResponse> post(
            Origin issuer,
            String url,
            SessionCredentials credentials,
            Map<String, List<String>> fields,
            Duration deadline) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap()
                .add(HttpHeaders.CONTENT_TYPE, "application/x-www-form-urlencoded")
                .add(HttpHeaders.ACCEPT, "application/json");
        Supplier<RemoteRequest> call = () -> {
            Map<String, List<String>> form = new LinkedHashMap<>(fields);
            form.putAll(client.authentication(credentials, issuer));
            Buffer body = Buffer.buffer(URLUtils.serializeParameters(form));
            return new RemoteRequest(HttpMethod.POST, url, headers, body, deadline, RemoteServers.DOCUMENT_BYTES);
        };
        return dpop.send(credentials.dpopKey(), null, call).map(RemoteResponse::requireAvailable);
    }

    static boolean isError(RemoteResponse reply, String error) {
        return reply.status() >= 400 && reply.json().path("error").asText().equals(error);
    }

    static RemoteResponse requireSuccess(RemoteResponse reply, String request) {
        if (reply.status() / 100 == 2) {
            return reply;
        }
        JsonNode error = reply.json();
        String words = error.path("error").asText("status " + reply.status()) + ": "
                + error.path("error_description").asText("no reason given");
        throw ApiException.badRequest(
                "server_refused", "%s refused %s: %s.".formatted(reply.from(), request, RemoteResponse.quote(words)));
    }
}

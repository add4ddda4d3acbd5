package io.gatehouse.gateway.account.atproto;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.gatehouse.gateway.account.identity.RemoteServers;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** Finds the authorization server that a PDS trusts, which may be another host (RFC 9728 and RFC 8414). */
@Singleton
class Discovery {
    private static final String RESOURCE = "/.well-known/oauth-protected-resource";
    private static final String SERVER = "/.well-known/oauth-authorization-server";

    private final RemoteServers servers;

    Discovery(RemoteServers servers) {
        this.servers = servers;
    }

    Uni<AuthorizationServer> ofPds(Origin pds) {
        return servers.get(pds + RESOURCE).chain(this::namedIn);
    }

    /** For a host that the user typed, which is a PDS or else an authorization server in front of many. */
    Uni<AuthorizationServer> ofHost(Origin host) {
        return servers.get(host + RESOURCE)
                .chain(reply -> isDocument(reply)
                        ? namedIn(reply)
                        : metadataOf(host).map(metadata -> AuthorizationServer.read(host, metadata)));
    }

    private Uni<AuthorizationServer> namedIn(RemoteResponse resourceMetadata) {
        Origin pds = resourceMetadata.from();
        Origin issuer = issuerIn(documentIn(resourceMetadata), pds);
        return metadataOf(issuer)
                .invoke(metadata -> requireProtects(metadata, issuer, pds))
                .map(metadata -> AuthorizationServer.read(issuer, metadata));
    }

    private Uni<JsonNode> metadataOf(Origin issuer) {
        return servers.get(issuer + SERVER).map(Discovery::documentIn);
    }

    static Origin issuerIn(JsonNode resource, Origin pds) {
        if (!names(resource.path("resource"), pds)) {
            throw AuthorizationServer.invalid(pds, "must name that origin as resource");
        }
        JsonNode issuers = resource.path("authorization_servers");
        String only = issuers.size() == 1 ? issuers.path(0).asText() : "";
        return Origin.parse(only)
                .filter(issuer -> issuer.value().equals(only))
                .orElseThrow(() -> AuthorizationServer.invalid(
                        pds, "must have exactly one entry in authorization_servers, and that a bare origin"));
    }

    private static void requireProtects(JsonNode metadata, Origin issuer, Origin pds) {
        JsonNode resources = metadata.path("protected_resources");
        if (resources.isArray() && resources.valueStream().noneMatch(resource -> names(resource, pds))) {
            throw AuthorizationServer.invalid(issuer, "does not list " + pds + " in protected_resources");
        }
    }

    private static boolean names(JsonNode url, Origin origin) {
        return Origin.parse(url.asText()).filter(origin::equals).isPresent();
    }

    private static boolean isDocument(RemoteResponse reply) {
        return reply.status() == 200 && reply.header("Content-Type").matches("(?i)application/json\\s*(;.*)?");
    }

    private static JsonNode documentIn(RemoteResponse reply) {
        JsonNode document = reply.requireAvailable().json();
        if (!isDocument(reply) || !document.isObject()) {
            throw AuthorizationServer.invalid(
                    reply.from(),
                    "must be an object, sent as application/json with status 200, and came as %s with status %d"
                            .formatted(RemoteResponse.quote(reply.header("Content-Type")), reply.status()));
        }
        return document;
    }
}

package io.gatehouse.gateway.account.identity;

import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.regex.Pattern;

/** Fetches the documents of {@code did:plc} and {@code did:web}, the two methods of the AT Protocol. */
@Singleton
class DidResolver {
    private static final Pattern PLC_ID = Pattern.compile("[a-z2-7]{24}");
    private static final Pattern LOCALHOST = Pattern.compile("localhost(%3A\\d{1,5})?");

    private final RemoteServers servers;
    private final IdentitySettings settings;

    DidResolver(RemoteServers servers, IdentitySettings settings) {
        this.servers = servers;
        this.settings = settings;
    }

    Uni<DidDocument> resolve(Did did) {
        return fetch(did).map(reply -> documentIn(reply, did));
    }

    Uni<Optional<DidDocument>> resolveUnlessGone(Did did) {
        return fetch(did).map(reply -> saysGone(reply, did) ? Optional.empty() : Optional.of(documentIn(reply, did)));
    }

    /** A web server's 404 may be a slip of its owner's. Only the directory's own is final. */
    private static boolean saysGone(RemoteResponse reply, Did did) {
        return reply.status() == 410
                || (reply.status() == 404
                        && did.method().equals("plc")
                        && reply.json().has("message"));
    }

    private static DidDocument documentIn(RemoteResponse reply, Did did) {
        if (reply.requireAvailable().status() != 200) {
            throw ApiException.badRequest(
                    "did_not_found",
                    "%s has no document for %s: it answered with status %d."
                            .formatted(reply.from(), did, reply.status()));
        }
        return DidDocument.read(did, reply.json());
    }

    private Uni<RemoteResponse> fetch(Did did) {
        return switch (did.method()) {
            case "plc" -> servers.get(plcUrl(did)).onFailure().transform(RemoteServers::asOutage);
            case "web" -> servers.get(webUrl(did, settings.development()));
            default ->
                throw ApiException.badRequest(
                        "unsupported_did_method", "Only did:plc and did:web name AT Protocol accounts.");
        };
    }

    private String plcUrl(Did did) {
        if (!PLC_ID.matcher(did.methodSpecificId()).matches()) {
            throw ApiException.badRequest("invalid_did", "A did:plc ends in 24 characters of lower-case base32.");
        }
        return settings.plcUrl() + "/" + did;
    }

    static String webUrl(Did did, boolean development) {
        String host = did.methodSpecificId();
        if (development && LOCALHOST.matcher(host).matches()) {
            return "http://" + host.replace("%3A", ":") + "/.well-known/did.json";
        }
        return Handle.parse(host)
                .filter(name -> name.value().equals(host) && !name.isReserved(development))
                .map(name -> "https://" + name + "/.well-known/did.json")
                .orElseThrow(() -> ApiException.badRequest(
                        "invalid_did", "A did:web is a public host name in lower case, with no port or path."));
    }
}

package io.gatehouse.system.signin;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** One {@code did:web} account with its PDS and its issuer, for misbehaviour that the reference PDS will not show. */
final class MockServer implements Account, AutoCloseable {
    static final String RESOURCE_METADATA = "/.well-known/oauth-protected-resource";
    static final String SERVER_METADATA = "/.well-known/oauth-authorization-server";
    static final String DID_DOCUMENT = "/.well-known/did.json";

    private static final Set<Integer> USED_PORTS = ConcurrentHashMap.newKeySet();

    final MockIssuer issuer;
    /** Replaces what a path answers. */
    final Map<String, Function<Receiver.Request, Reply>> overrides = new ConcurrentHashMap<>();

    volatile List<String> alsoKnownAs = List.of();
    /** The server that this PDS names as its issuer. */
    volatile MockServer trusted = this;

    private final Receiver server;

    MockServer() {
        this(onUnusedPort());
    }

    MockServer(int port) {
        this(new Receiver(port));
    }

    private MockServer(Receiver server) {
        this.server = server;
        issuer = new MockIssuer(url());
        server.replying(request ->
                overrides.getOrDefault(request.uri().getPath(), this::answer).apply(request));
    }

    static Reply json(int status, Object body) {
        return Reply.of(status, new ObjectMapper().valueToTree(body).toString())
                .withHeader("Content-Type", "application/json");
    }

    String url() {
        return "http://localhost:" + server.port();
    }

    @Override
    public String did() {
        return "did:web:localhost%3A" + server.port();
    }

    @Override
    public String approve(String authorizationUrl) {
        return trusted.issuer.approve(authorizationUrl, did());
    }

    void answer(String path, Reply reply) {
        overrides.put(path, request -> reply);
    }

    List<Receiver.Request> requestsTo(String path) {
        return server.requests().stream()
                .filter(request -> request.uri().getPath().equals(path))
                .toList();
    }

    @Override
    public void close() {
        server.close();
    }

    /** The port is in the DID, so one that came up again would bring an earlier test's user along. */
    private static Receiver onUnusedPort() {
        Receiver server = new Receiver();
        if (USED_PORTS.add(server.port())) {
            return server;
        }
        server.close();
        return onUnusedPort();
    }

    private Reply answer(Receiver.Request request) {
        return switch (request.uri().getPath()) {
            case DID_DOCUMENT ->
                json(
                        200,
                        Map.of(
                                "id", did(),
                                "alsoKnownAs", alsoKnownAs,
                                "service",
                                        List.of(Map.of(
                                                "id",
                                                "#atproto_pds",
                                                "type",
                                                "AtprotoPersonalDataServer",
                                                "serviceEndpoint",
                                                url()))));
            case RESOURCE_METADATA ->
                json(200, Map.of("resource", url(), "authorization_servers", List.of(trusted.url())));
            case SERVER_METADATA -> json(200, issuer.metadata());
            case "/par", "/token", "/revoke" -> issuer.answer(request);
            default -> Reply.status(404);
        };
    }
}

package io.gatehouse.system.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A peer that is running. */
final class PeerProcess implements AutoCloseable {
    private static final Map<String, String> AS_CLIENT = Map.of(
            "Content-Type",
            "application/x-www-form-urlencoded",
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString((Peer.CLIENT + ":" + Peer.SECRET).getBytes(UTF_8)));

    private final Peer peer;
    private final int port = LocalStack.freePort();
    private final Path log;
    private final Process process;

    PeerProcess(Peer peer, Stack stack) throws IOException {
        this.peer = peer;
        this.log = Path.of("target", peer.getClass().getSimpleName() + ".log").toAbsolutePath();
        this.process = peer.prepare(stack, port)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    /** Gets this many tokens by client credentials, and gives the load that asks about them. */
    HttpLoad introspecting(Vertx vertx, int tokens) {
        await(peer.name() + " issues tokens; see " + log)
                .atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofSeconds(1))
                .failFast(peer.name() + " has exited; see " + log, () -> !process.isAlive())
                .ignoreExceptions()
                .until(() -> !issuing(1).once(vertx).isEmpty());
        List<HttpLoad.Call> calls = issuing(tokens).once(vertx).stream()
                .map(answer ->
                        new HttpLoad.Call(AS_CLIENT, "token=" + new JsonObject(answer).getString("access_token")))
                .toList();
        return new HttpLoad(HttpMethod.POST, url(peer.introspectionPath()), calls, "\"active\":true");
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    private HttpLoad issuing(int tokens) {
        var call = new HttpLoad.Call(AS_CLIENT, "grant_type=client_credentials");
        return new HttpLoad(HttpMethod.POST, url(peer.tokenPath()), Collections.nCopies(tokens, call), "access_token");
    }

    private URI url(String path) {
        return URI.create("http://127.0.0.1:" + port + path);
    }
}

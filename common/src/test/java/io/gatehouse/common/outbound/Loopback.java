package io.gatehouse.common.outbound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the tests of the outbound client share. */
final class Loopback {

    static final String NAME = "partner.example";
    static final InetAddress ADDRESS = InetAddress.getLoopbackAddress();
    static final Resolver RESOLVER = host -> Uni.createFrom().item(List.of(ADDRESS));
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private record Settings(
            Optional<List<String>> allowedNetworks,
            boolean allowHttp,
            Optional<String> caFile,
            Optional<String> proxy,
            boolean proxyResolvesNames)
            implements OutboundSettings {}

    private Loopback() {}

    /** Plain HTTP is allowed, and so is 127.0.0.1 unless these settings name other networks. */
    static OutboundSettings settings(Map<String, String> given) {
        Map<String, String> all = new HashMap<>(Map.of("allowed-networks", ADDRESS.getHostAddress()));
        all.putAll(given);
        all.values().removeIf(String::isEmpty);
        return new Settings(
                Optional.ofNullable(all.get("allowed-networks")).map(List::of),
                /* allowHttp= */ true,
                Optional.ofNullable(all.get("ca-file")),
                Optional.ofNullable(all.get("proxy")),
                all.containsKey("proxy-resolves-names"));
    }

    static OutboundAnswer get(OutboundHttp http, String url) {
        return http.send(OutboundRequest.get(url, HttpHeaders.headers(), PATIENCE, 1_024))
                .await()
                .indefinitely();
    }

    /** Returns the failure's sentence. */
    static String assertFails(Runnable call, OutboundException.Kind kind) {
        OutboundException failure = catchThrowableOfType(OutboundException.class, call::run);
        assertThat(failure).isNotNull().returns(kind, OutboundException::kind);
        return failure.sentence();
    }

    static <T> T join(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}

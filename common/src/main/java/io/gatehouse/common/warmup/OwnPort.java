package io.gatehouse.common.warmup;

import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.calls.ServiceHttp;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Requests to this very replica, which take the whole way in and are refused before they can change anything. */
@Singleton
public class OwnPort {
    private final ServiceHttp http;
    private final Replicas address;

    OwnPort(
            ServiceHttp http,
            @ConfigProperty(name = "quarkus.http.host") String host,
            @ConfigProperty(name = "quarkus.http.port") int port) {
        this.http = http;
        this.address = new Replicas("This replica", List.of(URI.create("http://" + reachable(host) + ":" + port)));
    }

    public Replicas address() {
        return address;
    }

    /** Fails unless the answer has the status that is expected. */
    public Uni<Void> post(String path, String credential, String value, String json, int refusal) {
        MultiMap headers =
                HttpHeaders.headers().add(credential, value).add(HttpHeaders.CONTENT_TYPE, "application/json");
        return http.send(address, HttpMethod.POST, path, headers, Buffer.buffer(json), ServiceHttp.DEADLINE)
                .invoke(answer -> {
                    if (answer.status() != refusal) {
                        throw new IllegalStateException("POST " + path + " answered " + answer.status());
                    }
                })
                .replaceWithVoid();
    }

    private static String reachable(String host) {
        String bare = host.replaceAll("[\\[\\]]", "");
        return switch (bare) {
            case "0.0.0.0" -> "127.0.0.1";
            case "::" -> "[::1]";
            default -> bare.contains(":") ? "[" + bare + "]" : bare;
        };
    }
}

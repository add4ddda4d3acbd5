package io.gatehouse.common.calls;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.quarkus.arc.properties.UnlessBuildProperty;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/**
 * Asks a caller to close its connection once that is half a minute old. Kubernetes balances connections and not
 * requests, so without this a busy caller would never reach a new replica.
 */
public final class ConnectionAge implements Handler<RoutingContext> {
    /** With this header, {@code Connection: close} does not mean that the replica is stopping. */
    static final String RETIRED = "Keep-Alive";

    private static final Duration LONGEST = Duration.ofSeconds(30);

    private final Clock clock;
    private final Cache<HttpConnection, Instant> firstUsed =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

    /** The gateway's main port is the public one, and its callers are not ours to steer. */
    @UnlessBuildProperty(name = "quarkus.application.name", stringValue = "auth-gateway")
    static class OnMainPort {
        void mount(@Observes Router router, Clock clock) {
            router.route().order(Integer.MIN_VALUE).handler(new ConnectionAge(clock));
        }
    }

    public ConnectionAge(Clock clock) {
        this.clock = clock;
    }

    @Override
    public void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        Instant now = clock.instant();
        if (request.version() == HttpVersion.HTTP_1_1
                && firstUsed
                        .get(request.connection(), first -> now)
                        .plus(LONGEST)
                        .isBefore(now)) {
            context.response()
                    .putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE)
                    .putHeader(RETIRED, "max=0");
        }
        context.next();
    }
}

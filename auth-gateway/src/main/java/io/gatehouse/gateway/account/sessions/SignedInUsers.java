package io.gatehouse.gateway.account.sessions;

import io.gatehouse.gateway.access.SessionCookies;
import io.gatehouse.gateway.access.SignedIn;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Says who is signed in, for the routes that the gateway forwards. */
@Singleton
class SignedInUsers implements SessionCookies {
    private final BrowserSessions sessions;
    private final Set<String> operators;

    SignedInUsers(
            BrowserSessions sessions, @ConfigProperty(name = "gatehouse.operator-dids") Optional<List<String>> dids) {
        this.sessions = sessions;
        this.operators = dids.orElse(List.of()).stream().map(String::strip).collect(Collectors.toSet());
    }

    @Override
    public Uni<Optional<SignedIn>> authenticate(HttpServerRequest request) {
        if (!sessions.hasCookie(request)) {
            return Uni.createFrom().item(Optional.empty());
        }
        return sessions.require(request).map(session -> {
            String did = session.grant().did().value();
            return Optional.of(new SignedIn(session.user(), did, operators.contains(did), session.createdAt()));
        });
    }

    @Override
    public Uni<Void> requireLive(HttpServerRequest request) {
        return sessions.requireLive(request);
    }
}

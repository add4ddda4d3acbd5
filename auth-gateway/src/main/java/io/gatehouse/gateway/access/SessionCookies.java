package io.gatehouse.gateway.access;

import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import java.util.Optional;

/** Knows a browser's user by their cookies. */
public interface SessionCookies {

    /** Empty with no session cookie. Fails with 401 for a dead session, 403 for a bad CSRF token, 503 without Redis. */
    Uni<Optional<SignedIn>> authenticate(HttpServerRequest request);

    /** The same, but a dead session counts as none. */
    default Uni<Optional<SignedIn>> find(HttpServerRequest request) {
        return authenticate(request)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 401)
                .recoverWithItem(Optional.empty());
    }

    /** For a request whose answer may have begun, so it sets no cookie. Fails with 401 once the session has ended. */
    Uni<Void> requireLive(HttpServerRequest request);
}

package io.gatehouse.gateway.access;

import io.gatehouse.common.ids.AppId;
import io.vertx.core.http.HttpServerRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A request at the door of one route.
 *
 * @param action the route as declared, for the app's diagnostics
 * @param namedApp the app that the path or the client id names, which may not be a valid id
 */
public record AccessRequest(
        HttpServerRequest request,
        Access access,
        String action,
        @Nullable String namedApp) {

    Optional<AppId> namedAppId() {
        return Optional.ofNullable(namedApp).filter(AppId::isValid).map(AppId::new);
    }

    /** The protocol answers 403 where the native API answers 401, and does not hide which apps exist. */
    boolean speaksProtocol() {
        return action.contains(" /protocol/");
    }
}

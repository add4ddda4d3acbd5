package io.gatehouse.gateway.access;

import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.secrets.Secret;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds credentials in a request's headers. */
public final class Credentials {

    private static final CharSequence API_KEY = HttpHeaders.createOptimized("x-api-key");
    private static final CharSequence APP_TOKEN = HttpHeaders.createOptimized("x-protocol-app-token");
    private static final CharSequence OPERATOR_KEY = HttpHeaders.createOptimized("x-operator-key");

    private Credentials() {}

    /** An app's key, or its JWT. */
    public static Optional<Secret> ofApp(HttpServerRequest request) {
        return given(request.getHeader(API_KEY))
                .or(() -> given(request.getHeader(APP_TOKEN)))
                .or(() -> Bearer.tokenIn(request.getHeader(HttpHeaders.AUTHORIZATION)));
    }

    public static Optional<Secret> ofOperator(HttpServerRequest request) {
        return given(request.getHeader(OPERATOR_KEY));
    }

    private static Optional<Secret> given(@Nullable String value) {
        return value == null || value.isBlank() ? Optional.empty() : Optional.of(new Secret(value.strip()));
    }
}

package io.gatehouse.gateway.access;

import io.gatehouse.common.keys.KeyRef;
import io.vertx.core.Context;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerRequestInternal;
import org.jspecify.annotations.Nullable;

/**
 * The key that a request came with, or that got its token. It is kept with the request, because a refusal has no
 * {@link Visitor}, and the OAuth endpoints find their caller only in the body.
 */
public final class PresentedKey {

    private PresentedKey() {}

    public static @Nullable KeyRef of(HttpServerRequest request) {
        return contextOf(request).getLocal(PresentedKey.class);
    }

    static void note(HttpServerRequest request, KeyRef key) {
        contextOf(request).putLocal(PresentedKey.class, key);
    }

    static void forget(HttpServerRequest request) {
        contextOf(request).removeLocal(PresentedKey.class);
    }

    private static Context contextOf(HttpServerRequest request) {
        return ((HttpServerRequestInternal) request).context();
    }
}

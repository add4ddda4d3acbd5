package io.gatehouse.gateway.account.signin;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.http.AllowedOrigins;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** Guards the routes that change who is signed in and yet take no CSRF token. */
@Singleton
class CrossSite {
    private final AllowedOrigins origins;

    CrossSite(AllowedOrigins origins) {
        this.origins = origins;
    }

    void refuse(HttpServerRequest request) {
        if (!isTrusted(request)) {
            throw ApiException.forbidden("cross_site", "This request came from another site, which is not allowed.");
        }
    }

    private boolean isTrusted(HttpServerRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        if ("same-origin".equals(site) || "none".equals(site)) {
            return true;
        }
        // A link that was followed has no Origin.
        String page = request.headers().contains(HttpHeaders.ORIGIN)
                ? request.getHeader(HttpHeaders.ORIGIN)
                : request.getHeader(HttpHeaders.REFERER);
        if (page == null) {
            // With no such header at all, this is a program, which has no one else's cookies.
            return site == null;
        }
        return Origin.ofUrl(page.split("[?#]", 2)[0])
                .filter(origin -> origins.permits(origin.value()))
                .isPresent();
    }
}

package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.secrets.Secret;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Sets and reads the gateway's cookies, which are all Lax, host-only, and Secure on HTTPS. */
@Singleton
public class Cookies {
    private final boolean secure;

    Cookies(@ConfigProperty(name = "gatehouse.public-url") String publicUrl) {
        this.secure = publicUrl.startsWith("https:");
    }

    /** A name that no other host of the same site can set a cookie under, where browsers offer that. */
    public String hostLocked(String name) {
        return secure ? "__Host-" + name : name;
    }

    public Optional<String> read(HttpServerRequest request, String name) {
        return Optional.ofNullable(request.getCookie(name))
                .map(Cookie::getValue)
                .filter(value -> !value.isEmpty());
    }

    public void set(HttpServerRequest request, String name, Secret value, Duration lifetime) {
        request.response().addCookie(cookie(name, value.reveal(), lifetime).setHttpOnly(true));
    }

    void setForScripts(HttpServerRequest request, String name, Secret value, Duration lifetime) {
        request.response().addCookie(cookie(name, value.reveal(), lifetime));
    }

    public void clear(HttpServerRequest request, String name) {
        request.response().addCookie(cookie(name, "", Duration.ZERO).setHttpOnly(true));
    }

    private Cookie cookie(String name, String value, Duration lifetime) {
        return Cookie.cookie(name, value)
                .setPath("/")
                .setMaxAge(lifetime.toSeconds())
                .setSameSite(CookieSameSite.LAX)
                .setSecure(secure);
    }
}

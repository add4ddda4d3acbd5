package io.gatehouse.gateway.clients;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.oauth.RedirectUris;
import io.gatehouse.common.oauth.RegisteredClient;
import io.gatehouse.gateway.access.VisitorLimits;
import io.gatehouse.gateway.http.AllowedOrigins;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** CORS for public clients, at the origins of their redirect URIs. It never covers the user's cookies. */
@Singleton
public class BrowserApps {
    /** Only so that a busy app does not have the registry asked for each request. */
    private static final Duration REMEMBERED_FOR = Duration.ofSeconds(1);

    private static final Pattern ORIGIN = Pattern.compile("https?://[\\w.:\\[\\]-]{1,260}");

    private final AllowedOrigins origins;
    private final RegisteredClients clients;
    private final VisitorLimits limits;
    private final AsyncCache<Page, Boolean> allowed =
            new AsyncCache<>(10_000, yes -> yes ? REMEMBERED_FOR : Duration.ZERO);

    private record Page(String origin, @Nullable String app) {}

    BrowserApps(AllowedOrigins origins, RegisteredClients clients, VisitorLimits limits) {
        this.origins = origins;
        this.clients = clients;
        this.limits = limits;
    }

    /** A preflight names no app, so the origin of any public client passes. */
    public Uni<Void> answerPreflight(HttpServerRequest request, boolean routeIsOpen) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        return (routeIsOpen
                        ? allows(request, new Page(origin, null))
                        : Uni.createFrom().item(false))
                .invoke(yes -> {
                    if (!yes) {
                        origins.requirePermitted(request);
                    }
                    AllowedOrigins.share(request, origin);
                })
                .replaceWithVoid();
    }

    /** Lets the page read the answer if it is this app's or, with no app known, any public client's. */
    public Uni<Void> share(HttpServerRequest request, @Nullable String app) {
        Optional<String> origin = origins.unlisted(request);
        if (origin.isEmpty() || request.response().headWritten()) {
            return Uni.createFrom().voidItem();
        }
        return allows(request, new Page(origin.get(), app))
                .invoke(yes -> {
                    if (yes) {
                        AllowedOrigins.share(request, origin.get());
                    }
                })
                .replaceWithVoid();
    }

    private Uni<Boolean> allows(HttpServerRequest request, Page page) {
        if (!ORIGIN.matcher(page.origin()).matches()) {
            return Uni.createFrom().item(false);
        }
        // An app's request was counted already, and is not counted again.
        return limits.countGuest(request).chain(() -> allowed.get(page, () -> ask(page)));
    }

    private Uni<Boolean> ask(Page page) {
        return page.app() == null
                ? clients.anyRunsAt(page.origin())
                : clients.find(page.app())
                        .map(found -> found.filter(RegisteredClient::publicClient)
                                .filter(client ->
                                        client.addresses().origins().contains(RedirectUris.comparable(page.origin())))
                                .isPresent());
    }
}

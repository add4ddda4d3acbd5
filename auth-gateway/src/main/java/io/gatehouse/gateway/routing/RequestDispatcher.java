package io.gatehouse.gateway.routing;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.AccessControl;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.clients.BrowserApps;
import io.gatehouse.gateway.http.AllowedOrigins;
import io.gatehouse.gateway.http.EdgeFilter;
import io.gatehouse.gateway.http.RequestPath;
import io.quarkus.arc.All;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sends each request to its route, past access control. One with no route goes on to the gateway's resources. */
@Singleton
class RequestDispatcher {

    private final Map<Integer, List<Route>> listedByLength;
    private final List<Route> prefixed;
    private final AccessControl accessControl;
    private final IgnoredInput ignoredInput;
    private final Outcomes outcomes;
    private final BrowserApps browserApps;

    RequestDispatcher(
            @All List<Routes> features,
            AccessControl accessControl,
            IgnoredInput ignoredInput,
            Outcomes outcomes,
            BrowserApps browserApps) {
        this.browserApps = browserApps;
        this.ignoredInput = ignoredInput;
        this.outcomes = outcomes;
        this.accessControl = accessControl;
        // Where two templates fit a path, the one with fewer placeholders is meant.
        this.listedByLength = features.stream()
                .flatMap(feature -> feature.listed().stream())
                .sorted(Comparator.comparing(route ->
                        route.name().chars().filter(sign -> sign == '{').count()))
                .collect(Collectors.groupingBy(route -> route.template().size()));
        this.prefixed = features.stream()
                .flatMap(feature -> feature.prefixed().stream())
                .toList();
    }

    void mount(@Observes Router router) {
        router.route().order(EdgeFilter.ORDER + 1).handler(this::handle);
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        RequestPath path = EdgeFilter.pathOf(context);
        List<Route> atPath = routesAt(path);
        // The edge has answered those of the listed origins.
        if (AllowedOrigins.isPreflight(request)) {
            browserApps
                    .answerPreflight(
                            request,
                            atPath.stream().anyMatch(route -> route.access().admitsBrowserApps()))
                    .subscribe()
                    .with(answered -> {}, failure -> EdgeFilter.refuse(request, failure));
            return;
        }
        for (Route route : atPath) {
            if (route.methodsTaken().contains(request.method())) {
                serve(route, request, path);
                return;
            }
        }
        if (atPath.isEmpty()) {
            context.next();
        } else {
            refuseMethod(request, atPath);
        }
    }

    private List<Route> routesAt(RequestPath path) {
        List<Route> fitting = new ArrayList<>();
        for (Route route : listedByLength.getOrDefault(path.segments().size(), List.of())) {
            if (route.matches(path)) {
                fitting.add(route);
            }
        }
        if (fitting.isEmpty()) {
            for (Route route : prefixed) {
                if (path.startsWith(route.template())) {
                    fitting.add(route);
                }
            }
        }
        return fitting;
    }

    private void serve(Route route, HttpServerRequest request, RequestPath path) {
        AccessRequest attempt = route.attemptBy(request, path);
        Uni<Visitor> admitted = Uni.createFrom().deferred(() -> accessControl.admit(attempt));
        if (route.access().takesUserTokens() && request.headers().contains(HttpHeaders.ORIGIN)) {
            admitted = admitted.onItemOrFailure().call((visitor, refusal) -> shareWithBrowserApp(request, visitor));
        }
        admitted.onItemOrFailure()
                .transformToUni((visitor, refusal) -> refusal == null
                        ? serve(route, new Route.Call(attempt, path, visitor))
                        : route.endpoint().serveRefused(attempt, path, refusal))
                .subscribe()
                .with(served -> outcomes.served(attempt), failure -> outcomes.refuse(attempt, failure));
    }

    private Uni<Void> serve(Route route, Route.Call call) {
        return route.endpoint().serve(call).invoke(() -> ignoredInput.note(call));
    }

    /** A page must be able to read a refusal too, to learn that its token has expired. */
    private Uni<Void> shareWithBrowserApp(HttpServerRequest request, @Nullable Visitor visitor) {
        if (visitor instanceof Visitor.App app && app.userToken().isPresent()) {
            return browserApps.share(request, app.decision().key().appId().value());
        }
        return visitor == null || visitor instanceof Visitor.Guest
                ? browserApps.share(request, null).onFailure().recoverWithNull()
                : Uni.createFrom().voidItem();
    }

    private static void refuseMethod(HttpServerRequest request, List<Route> atPath) {
        String allowed = atPath.stream()
                .flatMap(route -> route.methodsTaken().stream())
                .map(HttpMethod::name)
                .distinct()
                .collect(Collectors.joining(", "));
        request.response().putHeader(HttpHeaders.ALLOW, allowed);
        EdgeFilter.refuse(request, ApiException.of(405, "method_not_allowed", "This path takes " + allowed + "."));
    }
}

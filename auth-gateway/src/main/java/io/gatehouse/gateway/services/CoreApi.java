package io.gatehouse.gateway.services;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.AccessControl;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.http.RequestPath;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;

/**
 * The public API, for the gateway's own pages. A call has the route, the checks and the JWT that it would have
 * had from outside, so a page can do nothing that its visitor could not.
 */
@Singleton
public class CoreApi {
    private final List<Route> routes;
    private final AccessControl accessControl;
    private final Codec codec;

    CoreApi(CoreRoutes routes, AccessControl accessControl, Codec codec) {
        this.routes = routes.listed();
        this.accessControl = accessControl;
        this.codec = codec;
    }

    /** Uses the credentials of the given request. Gives the answer's body, or fails with the API's refusal. */
    public Uni<Buffer> call(HttpServerRequest request, HttpMethod method, URI target, JsonObject body) {
        if (!method.equals(HttpMethod.GET) && !request.method().equals(HttpMethod.POST)) {
            // The CSRF check goes by the method that the browser used.
            throw new IllegalStateException("Only a POST may lead to " + method + " " + target.getPath());
        }
        RequestPath path = RequestPath.parse(target.getRawPath(), target.getRawQuery());
        Route route = routes.stream()
                .filter(listed -> listed.method().equals(method) && listed.matches(path))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("No route for " + method + " " + target.getPath()));
        CoreEndpoint endpoint = (CoreEndpoint) route.endpoint();
        AccessRequest attempt = route.attemptBy(request, path);
        return accessControl
                .admit(attempt)
                .map(visitor -> new Route.Call(attempt, path, visitor))
                .chain(call -> endpoint.ask(call, method, body.toBuffer()))
                .map(this::bodyOf);
    }

    private Buffer bodyOf(ServiceHttp.Answer answer) {
        if (answer.status() < 300) {
            return answer.body();
        }
        throw answer.refusal(codec).orElseThrow(() -> ApiException.unavailable("A service that this request needs"));
    }
}

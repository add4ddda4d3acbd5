package io.gatehouse.gateway.proxy;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.access.AccessControl;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.InternalRoutes;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The decision of a guarded route, for a proxy that does the forwarding itself. */
@Singleton
class ForwardAuth implements InternalRoutes {

    private static final Access ACCESS = Access.of(Who.APP).on(Term.ACTIVE_APP);

    private final AccessControl accessControl;
    private final DownstreamTokens downstreamTokens;
    private final Catalog catalog;

    ForwardAuth(AccessControl accessControl, DownstreamTokens downstreamTokens, Catalog catalog) {
        this.accessControl = accessControl;
        this.downstreamTokens = downstreamTokens;
        this.catalog = catalog;
    }

    /** With any method, since Envoy repeats that of the request that it asks about. */
    @Override
    public void mount(Router router) {
        router.route("/internal/check")
                .handler(context -> check(context).subscribe().with(done -> {}, context::fail));
    }

    private Uni<Void> check(RoutingContext context) {
        HttpServerRequest request = context.request();
        Rights needs = catalog.requireKnown(new Rights(namesIn(context, "scope"), namesIn(context, "capability")));
        AccessRequest attempt = new AccessRequest(request, ACCESS.needing(needs), "GET /internal/check", null);
        return accessControl
                .admit(attempt)
                .chain(app -> downstreamTokens
                        .forTeamService(attempt, app, actingUser(request))
                        .invoke(downstreamToken -> request.response()
                                .putHeader(
                                        "X-App-Id",
                                        ((Visitor.App) app)
                                                .decision()
                                                .key()
                                                .appId()
                                                .value())
                                .putHeader(HttpHeaders.AUTHORIZATION, downstreamToken.header())
                                .end()))
                .replaceWithVoid();
    }

    /** A 403, because nginx would turn a 400 into a 500. */
    private static DownstreamTokens.@Nullable ActingUser actingUser(HttpServerRequest request) {
        try {
            return ActingUsers.in(request);
        } catch (ApiException malformed) {
            throw ApiException.forbidden(malformed.code(), malformed.sentence());
        }
    }

    private static List<String> namesIn(RoutingContext context, String parameter) {
        return context.queryParam(parameter).stream()
                .flatMap(names -> Stream.of(names.split("[ ,]")))
                .filter(name -> !name.isEmpty())
                .toList();
    }
}

package io.gatehouse.gateway.proxy;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.access.AccessControl;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.access.Credentials;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.AllowedOrigins;
import io.gatehouse.gateway.http.InternalRoutes;
import io.gatehouse.gateway.routing.Outcomes;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The decision of a guarded route, for a proxy that does the forwarding itself. */
@Singleton
class ForwardAuth implements InternalRoutes {

    private static final String PATH = "/internal/check";
    private static final String SCOPE = "scope";
    private static final String CAPABILITY = "capability";
    private static final Access ACCESS = Access.of(Who.APP).on(Term.ACTIVE_APP, Term.USER_TOKENS);

    private final AccessControl accessControl;
    private final DownstreamTokens downstreamTokens;
    private final Catalog catalog;
    private final Outcomes outcomes;

    ForwardAuth(AccessControl accessControl, DownstreamTokens downstreamTokens, Catalog catalog, Outcomes outcomes) {
        this.accessControl = accessControl;
        this.downstreamTokens = downstreamTokens;
        this.catalog = catalog;
        this.outcomes = outcomes;
    }

    /** With any method, since Envoy repeats that of the request that it asks about. */
    @Override
    public void mount(Router router) {
        router.route(PATH).handler(context -> answer(context, requireOnlyOurs(context.queryParams())));
        // Envoy appends the caller's path and query, so nothing is read from those.
        router.route().order(UNREAD_PATH).handler(context -> {
            String path = context.request().path();
            if (path.startsWith(PATH + "/")) {
                answer(
                        context,
                        path.equals(PATH + "/") ? rightsOnly(context.request()) : MultiMap.caseInsensitiveMultiMap());
            } else {
                context.next();
            }
        });
    }

    private void answer(RoutingContext context, MultiMap query) {
        HttpServerRequest request = context.request();
        Rights needs = catalog.requireKnown(new Rights(
                namesIn(query.getAll(SCOPE), request.headers().getAll("X-Gatehouse-Scope")),
                namesIn(query.getAll(CAPABILITY), request.headers().getAll("X-Gatehouse-Capability"))));
        // By the check's own method. A header that names another could have come from the caller.
        if (AllowedOrigins.isPreflight(request) && Credentials.ofApp(request).isEmpty()) {
            request.response()
                    .putHeader("X-Envoy-Auth-Headers-To-Remove", "authorization,x-app-id")
                    .end();
        } else {
            AccessRequest attempt = new AccessRequest(request, ACCESS.needing(needs), "GET /internal/check", null);
            check(attempt)
                    .subscribe()
                    .with(done -> outcomes.served(attempt), failure -> outcomes.refuse(attempt, failure));
        }
    }

    private Uni<Void> check(AccessRequest attempt) {
        HttpServerRequest request = attempt.request();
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

    /** A misspelt parameter must not mean that nothing is needed. */
    private static MultiMap requireOnlyOurs(MultiMap query) {
        for (String name : query.names()) {
            if (!name.equalsIgnoreCase(SCOPE) && !name.equalsIgnoreCase(CAPABILITY)) {
                throw ApiException.invalid(name, "is not a parameter of this route, which takes scope and capability");
            }
        }
        return query;
    }

    /** This query may be a proxy's, written after a final slash, or a caller's. So it counts where it names a right. */
    private MultiMap rightsOnly(HttpServerRequest request) {
        Map<String, List<String>> given;
        try {
            given = new QueryStringDecoder(request.uri()).parameters();
        } catch (IllegalArgumentException callersOwn) {
            given = Map.of();
        }
        Rights known = catalog.everything();
        return MultiMap.caseInsensitiveMultiMap()
                .add(
                        SCOPE,
                        namesIn(given.getOrDefault(SCOPE, List.of()), List.of()).stream()
                                .filter(known::hasScope)
                                .toList())
                .add(
                        CAPABILITY,
                        namesIn(given.getOrDefault(CAPABILITY, List.of()), List.of()).stream()
                                .filter(known::hasCapability)
                                .toList());
    }

    /** Every value counts, so one that a caller slipped in could only add to what it needs. */
    private static List<String> namesIn(List<String> parameters, List<String> headers) {
        return Stream.concat(parameters.stream(), headers.stream())
                .flatMap(names -> Stream.of(names.split("[ ,]")))
                .filter(name -> !name.isEmpty())
                .toList();
    }
}

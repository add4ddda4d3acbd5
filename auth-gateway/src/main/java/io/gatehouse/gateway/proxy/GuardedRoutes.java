package io.gatehouse.gateway.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.common.spelling.Spelling;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.AllowedOrigins;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.RequestPath;
import io.gatehouse.gateway.idempotency.IdempotencyKey;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a team's own services behind the gateway. */
@Singleton
class GuardedRoutes implements Routes {

    private static final Pattern PREFIX = Pattern.compile("(/[\\w~-][\\w.~-]*)+/?");
    private static final Pattern RESERVED =
            Pattern.compile("/(internal|oauth|protocol|login|logout|users|api/auth)(/.*)?|/api/?");

    /** Among the user's own routes, this one is left to the service that keeps memberships. */
    private static final String MEMBERSHIPS = "/users/me/memberships";

    private final DownstreamTokens downstreamTokens;
    private final StreamingProxy proxy;
    private final RepeatableProxy repeatable;
    private final Bodies bodies;
    private final Catalog catalog;
    private final Limits limits;
    private final AllowedOrigins origins;

    /** Longest prefix first, and at one prefix a route for HEAD before the GET that would take it too. */
    private final List<Route> routes;

    GuardedRoutes(
            RouteSettings settings,
            DownstreamTokens downstreamTokens,
            StreamingProxy proxy,
            RepeatableProxy repeatable,
            Bodies bodies,
            Catalog catalog,
            Limits limits,
            AllowedOrigins origins) {
        this.downstreamTokens = downstreamTokens;
        this.proxy = proxy;
        this.repeatable = repeatable;
        this.bodies = bodies;
        this.catalog = catalog;
        this.limits = limits;
        this.origins = origins;
        this.routes = settings.byName().entrySet().stream()
                .flatMap(entry -> routesOf(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparing((Route route) -> -route.template().size())
                        .thenComparing(route -> !route.method().equals(HttpMethod.HEAD)))
                .toList();
        if (routes.stream()
                        .map(route -> List.of(route.method(), route.template()))
                        .distinct()
                        .count()
                < routes.size()) {
            throw new IllegalArgumentException("Two guarded routes have the same prefix and a method in common.");
        }
    }

    @Override
    public List<Route> listed() {
        return List.of();
    }

    @Override
    public List<Route> prefixed() {
        return routes;
    }

    private Stream<Route> routesOf(String name, RouteSettings.Guarded settings) {
        if (!PREFIX.matcher(settings.prefix()).matches()
                || (RESERVED.matcher(settings.prefix()).matches()
                        && !settings.prefix().equals(MEMBERSHIPS))) {
            throw new IllegalArgumentException(
                    "The prefix of the guarded route \"%s\" must be a plain path, such as /api/v1/notes, that the gateway does not use itself."
                            .formatted(name));
        }
        if (settings.json() && settings.maxBody().isPresent()) {
            throw new IllegalArgumentException(
                    "The guarded route \"%s\" takes JSON, which is read whole, so it cannot have a body limit of its own."
                            .formatted(name));
        }
        if (settings.keyAloneReads() && !settings.actsForUser()) {
            throw new IllegalArgumentException(
                    "The guarded route \"%s\" does not act for a user, so KEY_ALONE_READS would change nothing."
                            .formatted(name));
        }
        Upstream upstream = Upstream.of(
                settings.prefix(),
                settings.upstream(),
                settings.maxBody().orElse(limits.body()).asLongValue(),
                settings.timeout());
        Access access = accessTo(name, settings);
        return settings.methods().stream()
                .map(method -> method.strip().toUpperCase(Locale.ROOT) + " " + settings.prefix())
                .map(route -> Route.of(route, access, call -> serve(call, settings, upstream)));
    }

    /** A user cannot do for themselves what only an operator can let an app do. */
    private Access accessTo(String name, RouteSettings.Guarded settings) {
        Rights needs = new Rights(
                settings.scope().stream().toList(),
                settings.capability().stream().toList());
        settings.scope()
                .ifPresent(
                        scope -> requireKnown(name, scope, catalog.everything().scopes()));
        settings.capability()
                .ifPresent(capability ->
                        requireKnown(name, capability, catalog.everything().capabilities()));
        boolean forUsers = (settings.actsForUser() || settings.optionalUser())
                && catalog.selfService().cover(needs);
        Access callers = forUsers ? Access.of(Who.APP, Who.USER, Who.OPERATOR) : Access.of(Who.APP, Who.OPERATOR);
        if (settings.redirectGuests()) {
            if (!forUsers) {
                throw new IllegalArgumentException(
                        "The guarded route \"%s\" sends guests to sign in, but is not open to users.".formatted(name));
            }
            callers = Access.of(Who.GUEST, Who.APP, Who.USER, Who.OPERATOR);
        }
        if (settings.optionalUser()) {
            if (!forUsers || settings.redirectGuests()) {
                throw new IllegalArgumentException(
                        "The guarded route \"%s\" lets guests pass, so it can neither send them to sign in nor need a right that only an operator gives."
                                .formatted(name));
            }
            callers = Access.of(Who.GUEST, Who.APP, Who.USER, Who.OPERATOR).on(Term.NO_FALLBACK_TO_GUEST);
        }
        return callers.needing(needs).on(Term.ACTIVE_APP, Term.USER_TOKENS);
    }

    private static void requireKnown(String route, String right, List<String> known) {
        if (Collections.disjoint(known, Rights.namesGiving(right))) {
            throw new IllegalArgumentException(
                    "The guarded route \"%s\" needs %s, which is not in the catalog. The nearest is %s."
                            .formatted(
                                    route, right, Spelling.nearest(right, known).orElse("none")));
        }
    }

    private Uni<Void> serve(Route.Call call, RouteSettings.Guarded settings, Upstream upstream) {
        if (call.visitor() instanceof Visitor.Guest) {
            return settings.optionalUser()
                    ? pass(new Admitted(call, null, null), settings, upstream, null)
                    : sendToSignIn(call);
        }
        boolean byApp = call.visitor() instanceof Visitor.App;
        if (!byApp && WebSocketTunnel.isHandshake(call.request())) {
            // Browsers send a handshake with the user's cookies from any page, and CORS does not apply to it.
            origins.requirePermitted(call.request());
        }
        DownstreamTokens.ActingUser user = byApp ? ActingUsers.in(call.request()) : null;
        if (!(call.visitor() instanceof Visitor.App app)
                || user != null
                || app.userToken().isPresent()) {
            return admit(call, user, settings, upstream, null);
        }
        if (!settings.takesUserDid()) {
            requireNoUserNeeded(call, settings);
            return admit(call, null, settings, upstream, null);
        }
        return takeUserDid(call, settings).chain(taken -> {
            if (taken.user() == null) {
                requireNoUserNeeded(call, settings);
            }
            Route.Call bare =
                    new Route.Call(call.attempt(), new RequestPath(call.path().segments(), taken.target()), app);
            return admit(bare, taken.user(), settings, upstream, taken.json());
        });
    }

    private Uni<UserDidField> takeUserDid(Route.Call call, RouteSettings.Guarded settings) {
        String target = call.path().target();
        return settings.json() && writes(call)
                ? bodies.json(call.request()).map(body -> UserDidField.takeFrom(target, body))
                : Uni.createFrom().item(UserDidField.takeFrom(target, null));
    }

    private static void requireNoUserNeeded(Route.Call call, RouteSettings.Guarded settings) {
        boolean onlyReads = !writes(call) && !WebSocketTunnel.isHandshake(call.request());
        if (settings.actsForUser() && !settings.optionalUser() && !(settings.keyAloneReads() && onlyReads)) {
            throw ApiException.badRequest(
                    "missing_acting_user",
                    "This route acts for a user. Send their access token, or name them in X-Acting-User"
                            + (settings.takesUserDid() ? " or userDid." : "."));
        }
    }

    private Uni<Void> admit(
            Route.Call call,
            DownstreamTokens.@Nullable ActingUser user,
            RouteSettings.Guarded settings,
            Upstream upstream,
            @Nullable Buffer alreadyRead) {
        return downstreamTokens
                .forTeamService(call.attempt(), call.visitor(), user)
                .chain(token -> pass(new Admitted(call, user, token), settings, upstream, alreadyRead));
    }

    private Uni<Void> pass(
            Admitted admitted, RouteSettings.Guarded settings, Upstream upstream, @Nullable Buffer alreadyRead) {
        boolean writes = writes(admitted.call());
        Optional<IdempotencyKey> key = writes && settings.idempotency()
                ? IdempotencyKey.in(admitted.request().headers())
                : Optional.empty();
        if (!settings.json() || !writes) {
            return key.isPresent()
                    ? repeatable.stream(key.get(), admitted, upstream)
                    : proxy.stream(admitted, upstream);
        }
        return (alreadyRead == null
                        ? bodies.json(admitted.request())
                        : Uni.createFrom().item(alreadyRead))
                .chain(body -> key.isPresent()
                        ? repeatable.send(key.get(), admitted, upstream, body)
                        : proxy.send(admitted, upstream, admitted.call().path().target(), body));
    }

    private static boolean writes(Route.Call call) {
        return !StreamingProxy.onlyReads(call.request().method());
    }

    private static Uni<Void> sendToSignIn(Route.Call call) {
        Bodies.discard(call.request());
        return UniHelper.toUni(call.request()
                .response()
                .setStatusCode(303)
                .putHeader(
                        "Location",
                        "/?returnTo=" + URLEncoder.encode(call.path().target(), UTF_8))
                .end());
    }
}

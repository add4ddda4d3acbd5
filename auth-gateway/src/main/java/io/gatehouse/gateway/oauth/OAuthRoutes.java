package io.gatehouse.gateway.oauth;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Done;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.auth.ClientCredentials;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.oauth.TokenOrders;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.access.AccessControl;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.access.AppGate;
import io.gatehouse.gateway.access.Credentials;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.gatehouse.gateway.services.CoreService;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The OAuth 2.0 endpoints. An app's credentials go through the key check here, limits and diagnostics included; a
 * team's service is authenticated by token-service.
 */
@Singleton
class OAuthRoutes implements Routes {

    /** Their callers are no guests: each is known only from the form, and an app is counted then. */
    private static final Access ANYONE = Access.of(Who.GUEST).on(Term.UNLIMITED, Term.PUBLIC_CLIENTS);

    private static final Access GETTING = Access.of(Who.APP).on(Term.KEY_ITSELF);
    private static final Access REVOKING =
            Access.of(Who.APP, Who.OPERATOR).on(Term.KEY_ITSELF, Term.UNLIMITED, Term.NO_COOKIES);

    private final AccessControl accessControl;
    private final AppGate apps;
    private final DownstreamTokens downstreamTokens;
    private final PublicClients publicClients;
    private final UserGrantTypes userGrants;
    private final Bodies bodies;
    private final CoreService tokenService;
    private final Codec codec;
    private final Clock clock;

    OAuthRoutes(
            AccessControl accessControl,
            AppGate apps,
            DownstreamTokens downstreamTokens,
            PublicClients publicClients,
            UserGrantTypes userGrants,
            Bodies bodies,
            CoreService.Factory services,
            Codec codec,
            Clock clock) {
        this.accessControl = accessControl;
        this.apps = apps;
        this.downstreamTokens = downstreamTokens;
        this.publicClients = publicClients;
        this.userGrants = userGrants;
        this.bodies = bodies;
        this.tokenService = services.named("token");
        this.codec = codec;
        this.clock = clock;
    }

    @Override
    public List<Route> listed() {
        return List.of(
                Route.of("POST /oauth/token", ANYONE, withForm(this::token)),
                Route.of(
                        "POST /oauth/introspect",
                        Access.of(Who.GUEST, Who.OPERATOR).on(Term.UNLIMITED),
                        withForm(this::introspect)),
                Route.of("POST /oauth/revoke", ANYONE, withForm(this::revoke)));
    }

    private Route.Endpoint withForm(BiFunction<Route.Call, OAuthForm, Uni<Void>> endpoint) {
        return call -> {
            // For caches of HTTP/1.0 (RFC 6749, section 5.1).
            call.request().response().putHeader("Pragma", "no-cache");
            return bodies.read(call.request()).chain(body -> endpoint.apply(call, OAuthForm.parse(body)));
        };
    }

    private Uni<Void> token(Route.Call call, OAuthForm form) {
        if (UserGrantTypes.include(form.get("grant_type"))) {
            return clientOfUser(call, form, GETTING)
                    .chain(client -> userGrants.trade(client, form))
                    .chain(tokens -> call.answer(Buffer.buffer(codec.bytes(tokens))));
        }
        ClientCredentials.requireGrantType(form.get("grant_type"));
        ClientCredentials client = form.client(call.request());
        if (!client.secret().reveal().startsWith(ApiKeys.PREFIX)) {
            return asTeamService(call, form, "grant_type");
        }
        return apps.admit(attempt(call, GETTING, client.id()), client.secret())
                .chain(app -> issue(call, (Visitor.App) app, form.get("scope")));
    }

    private Uni<KeyRef> clientOfUser(Route.Call call, OAuthForm form, Access byKey) {
        Optional<String> withNoSecret = form.publicClient(call.request());
        if (withNoSecret.isPresent()) {
            return publicClients.admit(call.request(), withNoSecret.get()).map(KeyRef::keyless);
        }
        ClientCredentials client = form.client(call.request());
        return apps.admit(attempt(call, byKey, client.id()), client.secret())
                .map(app -> ((Visitor.App) app).decision().key());
    }

    private Uni<Void> issue(Route.Call call, Visitor.App app, @Nullable String asked) {
        List<String> scopes = asked == null
                ? app.rights().scopes()
                : Stream.of(asked.strip().split(" +")).distinct().toList();
        if (!scopes.stream().allMatch(app.rights()::hasScope)) {
            throw ApiException.badRequest(
                    "invalid_scope",
                    "The key's scopes are only: "
                            + String.join(" ", app.rights().scopes()));
        }
        return downstreamTokens
                .forPartner(app, scopes)
                .map(token -> {
                    Instant now = clock.instant();
                    return AccessToken.bearer(
                            token.value(),
                            String.join(" ", scopes),
                            now,
                            AccessToken.expiry(now, app.decision().validUntil()));
                })
                .chain(answer -> call.answer(Buffer.buffer(codec.bytes(answer))));
    }

    private Uni<Void> introspect(Route.Call call, OAuthForm form) {
        if (call.visitor() instanceof Visitor.Operator) {
            return asVisitor(call, call.visitor(), form);
        }
        return Credentials.ofApp(call.request()).isPresent()
                ? tokenService.forwardForm(
                        call, call.request().getHeader(HttpHeaders.AUTHORIZATION), form.only("token"))
                : asTeamService(call, form, "token");
    }

    private Uni<Void> revoke(Route.Call call, OAuthForm form) {
        HttpServerRequest request = call.request();
        if (Credentials.ofOperator(request).or(() -> Credentials.ofApp(request)).isPresent()) {
            return accessControl.admit(attempt(call, REVOKING, null)).chain(visitor -> asVisitor(call, visitor, form));
        }
        // A pause is when an app most needs to end a refresh token, which would otherwise outlast it.
        if (form.publicClient(request).isPresent()
                || requireNonNullElse(form.get("token"), "").startsWith(TokenOrders.REFRESH_PREFIX)) {
            return clientOfUser(call, form, REVOKING.on(Term.WHILE_PAUSED))
                    .chain(client -> userGrants.revoke(client.appId(), form))
                    .chain(() -> call.answer(
                            Buffer.buffer(codec.bytes(Done.saying("If the token was yours, it is revoked")))));
        }
        ClientCredentials client = form.client(request);
        return apps.admit(attempt(call, REVOKING, client.id()), client.secret())
                .chain(app -> asVisitor(call, app, form));
    }

    private Uni<Void> asVisitor(Route.Call call, Visitor visitor, OAuthForm form) {
        return downstreamTokens
                .forCore(visitor)
                .chain(downstreamToken -> tokenService.forwardForm(call, downstreamToken.header(), form.only("token")));
    }

    private Uni<Void> asTeamService(Route.Call call, OAuthForm form, String parameter) {
        if (ClientCredentials.isOurs(form.client(call.request()).id())) {
            throw ClientCredentials.wrong();
        }
        return tokenService.forwardForm(
                call,
                call.request().getHeader(HttpHeaders.AUTHORIZATION),
                form.only(parameter, "client_id", "client_secret"));
    }

    private static AccessRequest attempt(Route.Call call, Access access, @Nullable String clientId) {
        return new AccessRequest(call.request(), access, call.attempt().action(), clientId);
    }
}

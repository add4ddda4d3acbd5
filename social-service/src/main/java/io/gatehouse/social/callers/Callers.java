package io.gatehouse.social.callers;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.secrets.Secret;
import io.quarkus.security.identity.CurrentIdentityAssociation;
import io.quarkus.security.identity.SecurityIdentity;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.jwt.JsonWebToken;

/**
 * Reads the gateway's JWT. A resource gets its {@link Actor} only by naming what the route needs. The JWT's
 * capabilities are already narrowed to the user's grant.
 */
@Singleton
public class Callers {
    private final SecurityIdentity request;
    private final CurrentIdentityAssociation authentication;
    private final People people;
    private final AppNames appNames;

    Callers(SecurityIdentity request, CurrentIdentityAssociation authentication, People people, AppNames appNames) {
        this.request = request;
        this.authentication = authentication;
        this.people = people;
        this.appNames = appNames;
    }

    public Uni<Actor> with(Capability needed) {
        return holding(needed, forUser(jwt()));
    }

    /** Also takes an app on its own word, as an actor who is nobody, for what is public. */
    public Uni<Actor> orKeyAloneWith(Capability needed) {
        return holding(needed, forGuardedRoute(jwt()));
    }

    /** Also takes a guest. The method must be {@code @PermitAll}. */
    public Uni<Actor> anyoneWith(Capability needed) {
        return authentication
                .getDeferredIdentity()
                .chain(identity -> identity.isAnonymous()
                        ? Uni.createFrom().item(Actor.GUEST)
                        : holding(needed, forGuardedRoute((JsonWebToken) identity.getPrincipal())));
    }

    public Uni<Actor> inOwnSession() {
        return actorIn(forUser(jwt())).invoke(Actor::requireSession);
    }

    private JsonWebToken jwt() {
        return (JsonWebToken) request.getPrincipal();
    }

    /** Refuses an app on its own word. */
    private static JsonWebToken forUser(JsonWebToken jwt) {
        if (jwt.containsClaim("client_id") && !jwt.containsClaim("act")) {
            throw forbidden();
        }
        return forGuardedRoute(jwt);
    }

    private static JsonWebToken forGuardedRoute(JsonWebToken jwt) {
        if (!jwt.getGroups().isEmpty()) {
            throw forbidden();
        }
        return jwt;
    }

    private static ApiException forbidden() {
        return ApiException.forbidden("forbidden", "This route is for a signed-in user, or an app that acts for one.");
    }

    private Uni<Actor> holding(Capability needed, JsonWebToken jwt) {
        needed.requireIn(Caller.rightsIn(jwt));
        return actorIn(jwt);
    }

    private Uni<Actor> actorIn(JsonWebToken jwt) {
        AppId app = jwt.containsClaim("client_id") ? new AppId(jwt.getClaim("client_id")) : null;
        boolean operator = jwt.containsClaim("operator");
        Rights rights = Caller.rightsIn(jwt);
        Secret token = new Secret(jwt.getRawToken());
        return UserId.parse(jwt.getSubject())
                .map(user -> appNames.note(app, jwt.getClaim("client_name"))
                        .chain(() -> people.acting(user))
                        .map(person -> new Actor(person, app, operator, rights, token)))
                .orElseGet(() -> Uni.createFrom().item(new Actor(null, app, operator, rights, token)));
    }
}

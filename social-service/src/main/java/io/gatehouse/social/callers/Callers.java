package io.gatehouse.social.callers;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.secrets.Secret;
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
    private final People people;

    Callers(SecurityIdentity request, People people) {
        this.request = request;
        this.people = people;
    }

    public Uni<Actor> with(Capability needed) {
        JsonWebToken jwt = jwt();
        needed.requireIn(Caller.rightsIn(jwt));
        return actorIn(jwt);
    }

    /** Also takes an app on its own word, as an actor who is nobody, for what is public. */
    public Uni<Actor> orKeyAloneWith(Capability needed) {
        JsonWebToken jwt = (JsonWebToken) request.getPrincipal();
        if (!jwt.getGroups().isEmpty() || !jwt.containsClaim("client_id")) {
            return with(needed);
        }
        needed.requireIn(Caller.rightsIn(jwt));
        return actorIn(jwt);
    }

    public Uni<Actor> inOwnSession() {
        JsonWebToken jwt = jwt();
        if (jwt.containsClaim("act")) {
            throw ApiException.forbidden(
                    "session_required", "Only the user, signed in, can do this. No app can do it for them.");
        }
        return actorIn(jwt);
    }

    /** Refuses an app on its own word, and any JWT that was not made for a guarded route. */
    private JsonWebToken jwt() {
        JsonWebToken jwt = (JsonWebToken) request.getPrincipal();
        if (!jwt.getGroups().isEmpty() || (jwt.containsClaim("client_id") && !jwt.containsClaim("act"))) {
            throw ApiException.forbidden(
                    "forbidden", "This route is for a signed-in user, or an app that acts for one.");
        }
        return jwt;
    }

    private Uni<Actor> actorIn(JsonWebToken jwt) {
        AppId app = jwt.containsClaim("act") ? new AppId(jwt.getClaim("client_id")) : null;
        boolean operator = jwt.containsClaim("operator");
        Rights rights = Caller.rightsIn(jwt);
        Secret token = new Secret(jwt.getRawToken());
        return UserId.parse(jwt.getSubject())
                .map(user -> people.acting(user).map(person -> new Actor(person, app, operator, rights, token)))
                .orElseGet(() -> Uni.createFrom().item(new Actor(null, app, operator, rights, token)));
    }
}

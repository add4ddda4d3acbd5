package io.gatehouse.social.callers;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.social.gateway.Identity;
import org.jspecify.annotations.Nullable;

/**
 * Who is behind a request.
 *
 * @param person absent for a guest, the operator key, and an app that reads with its key alone
 * @param app the app that calls; absent for a person's own session
 * @param rights what key and grant can both be used for
 * @param token the JWT as it came, which the gateway wants back for a call at the person's PDS
 */
public record Actor(@Nullable Identity person, @Nullable AppId app, boolean operator, Rights rights, Secret token) {

    static final Actor GUEST = new Actor(null, null, false, Rights.NONE, new Secret(""));

    public Identity user() {
        if (isGuest()) {
            throw ApiException.unauthorized(
                    "sign_in_required", "This is about a user, and a guest is nobody. Sign in.");
        }
        if (person == null) {
            throw ApiException.forbidden("user_required", "This route acts for a user, and a key alone is nobody's.");
        }
        return person;
    }

    public boolean isGuest() {
        return person == null && app == null && !operator;
    }

    public boolean isOperatorKey() {
        return operator && person == null;
    }

    public boolean isOwnSessionOf(UserId user) {
        return app == null && user.equals(idIfAny());
    }

    /** Whose switches hold, as the database's {@code visible_} functions take it. */
    public @Nullable String readsIn() {
        return isGuest() ? "*" : app == null ? null : app.value();
    }

    public void require(Capability needed) {
        needed.requireIn(rights);
    }

    public void requireSession() {
        if (app != null) {
            throw ApiException.forbidden(
                    "session_required", "Only the user, signed in, can do this. No app can do it for them.");
        }
        user();
    }

    public boolean holds(Capability capability) {
        return rights.hasCapability(capability.inCatalog());
    }

    public UserId id() {
        return user().id();
    }

    public @Nullable UserId idIfAny() {
        return person == null ? null : person.id();
    }
}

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
 * @param person absent for the operator key, and for an app that reads with its key alone
 * @param app the app that acts for the person; absent for their own session
 * @param rights what key and grant can both be used for
 * @param token the JWT as it came, which the gateway wants back for a call at the person's PDS
 */
public record Actor(@Nullable Identity person, @Nullable AppId app, boolean operator, Rights rights, Secret token) {
    public Identity user() {
        if (person == null) {
            throw ApiException.forbidden("user_required", "This route acts for a user, and a key alone is nobody's.");
        }
        return person;
    }

    public boolean isOperatorKey() {
        return operator && person == null;
    }

    public void require(Capability needed) {
        needed.requireIn(rights);
    }

    public UserId id() {
        return user().id();
    }

    public @Nullable UserId idIfAny() {
        return person == null ? null : person.id();
    }
}

package io.gatehouse.social.callers;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.gateway.GatewayClient;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;

/** The DIDs and handles of users. A JWT has no handle, and no DID when an app named the user by UUID. */
@Singleton
public class People {
    private static final String FOLLOW_HANDLE = "UPDATE profiles SET handle = $2 WHERE user_id = $1 AND handle <> $2";

    private final GatewayClient gateway;
    private final Sql sql;
    private final AsyncCache<UserId, Identity> known = new AsyncCache<>(50_000, person -> Duration.ofMinutes(5));

    People(GatewayClient gateway, Database database) {
        this.gateway = gateway;
        this.sql = database.sql();
    }

    Uni<Identity> acting(UserId user) {
        return known.get(
                user,
                () -> gateway.identify(user.toString(), why -> neverSignedIn())
                        .call(person -> sql.change(FOLLOW_HANDLE, user, person.handle())));
    }

    /** An operator can approve a grant for someone who has yet to come. */
    private static ApiException neverSignedIn() {
        return ApiException.unauthorized(
                "sign_in_required", "The user has never signed in here. Send them to sign in.");
    }
}

package io.gatehouse.common.auth;

import java.util.List;

/** The {@code aud} of our JWTs. Each is refused where another is taken. */
public final class Audience {

    /** Held by a partner, and taken only by the gateway. */
    public static final String PARTNER = "gatehouse";

    /** Held by a partner for one user, and taken only by the gateway, on the routes that act for users. */
    public static final String USER = "gatehouse-user";

    /** Taken only by the services behind the gateway. */
    public static final String INTERNAL = "gatehouse-internal";

    private Audience() {}

    public static boolean isOurs(String audience) {
        return List.of(PARTNER, USER, INTERNAL).contains(audience);
    }
}

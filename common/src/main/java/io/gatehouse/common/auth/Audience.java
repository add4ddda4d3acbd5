package io.gatehouse.common.auth;

/** The {@code aud} of our JWTs. Each is refused where the other is taken. */
public final class Audience {

    /** Held by a partner, and taken only by the gateway. */
    public static final String PARTNER = "gatehouse";

    /** Taken only by the services behind the gateway. */
    public static final String INTERNAL = "gatehouse-internal";

    private Audience() {}
}

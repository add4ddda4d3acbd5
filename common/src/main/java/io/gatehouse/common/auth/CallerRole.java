package io.gatehouse.common.auth;

/** The one entry in the {@code groups} claim of a JWT. A JWT made for a team's own service has none. */
public final class CallerRole {

    public static final String OPERATOR = "operator";
    public static final String USER = "user";
    public static final String APP = "app";

    /** Someone who came through the gateway with no credential. */
    public static final String GUEST = "guest";

    /** A team's own service, speaking for itself. */
    public static final String SERVICE = "service";

    public static final String GATEWAY = "auth-gateway";
    public static final String REGISTRY = "registry-service";

    private CallerRole() {}
}

package io.gatehouse.system.access;

/** The columns of {@code routes.txt}, in order. */
enum Caller {
    GUEST,
    ANOTHER_APP,
    ANOTHER_USER,
    RIGHTLESS_KEY,
    NARROW_KEY,
    /** Got with the app's primary key, with all its scopes. */
    JWT,
    PAUSED_APPS_OWNER,
    OPERATOR
}

package io.gatehouse.gateway.account.atproto;

/**
 * A family of paths under which the flow is served. Each is a client of its own, because a client's id is the URL of
 * its metadata.
 */
public enum SignInPaths {
    NATIVE(SignInPaths.NATIVE_METADATA, SignInPaths.NATIVE_CALLBACK),
    /** The paths that atBB forum front ends use. */
    FORUM(SignInPaths.FORUM_METADATA, SignInPaths.FORUM_CALLBACK);

    public static final String NATIVE_METADATA = "/oauth-client-metadata.json";
    public static final String NATIVE_CALLBACK = "/oauth/callback";
    public static final String FORUM_METADATA = "/.well-known/oauth-client-metadata";
    public static final String FORUM_CALLBACK = "/api/auth/callback";

    final String metadataPath;
    final String callbackPath;

    SignInPaths(String metadataPath, String callbackPath) {
        this.metadataPath = metadataPath;
        this.callbackPath = callbackPath;
    }
}

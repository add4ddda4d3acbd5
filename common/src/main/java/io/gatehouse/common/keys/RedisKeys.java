package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;

/** Where an app's state is in Redis. The braces are a hash tag, which keeps it all on one node of a cluster. */
public final class RedisKeys {

    private RedisKeys() {}

    /** A hash from key id to {@code "<maxRequests> <windowMs> <decision as JSON>"}; 0 requests means "do not count". */
    public static String decisions(AppId app) {
        return "gatehouse:{" + app + "}:decisions";
    }

    /** The lowest version that a decision may have to be cached. */
    public static String fence(AppId app) {
        return "gatehouse:{" + app + "}:fence";
    }

    public static String requests(AppId app) {
        return "gatehouse:{" + app + "}:requests";
    }
}

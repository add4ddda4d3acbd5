package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.SiteUrl;

/** An app's rate limit. */
public record RateLimitModel(long maxRequests, long windowMs) {
    public static SiteUrl api(AppId app) {
        return AppModel.api(app).slash("rate-limit");
    }

    /** Continues "per". */
    public String window() {
        if (windowMs % 3_600_000 == 0) {
            return counted(windowMs / 3_600_000, "hour");
        }
        if (windowMs % 60_000 == 0) {
            return counted(windowMs / 60_000, "minute");
        }
        return windowMs % 1_000 == 0 ? counted(windowMs / 1_000, "second") : counted(windowMs, "millisecond");
    }

    private static String counted(long count, String unit) {
        return count == 1 ? unit : count + " " + unit + "s";
    }
}

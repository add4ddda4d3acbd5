package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.portal.page.SiteUrl;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An app, as the API shows it to its owner. */
public record AppModel(
        AppId appId,
        String name,
        @Nullable String domain,
        String status,
        boolean reviewed,
        boolean firstParty,
        @Nullable UserId ownerUserId,
        List<String> redirectUris,
        boolean publicClient,
        List<String> scopes,
        List<String> capabilities,
        Instant createdAt,
        @Nullable Long version,
        @Nullable String resembles) {

    public record One(AppModel app) {}

    public record Many(List<AppModel> apps, @Nullable String cursor) {}

    public static SiteUrl api(AppId id) {
        return SiteUrl.of("/api/v1/apps").slash(id);
    }

    public static SiteUrl page(AppId id) {
        return SiteUrl.of("/portal/apps").slash(id);
    }

    public SiteUrl href() {
        return page(appId);
    }

    public String redirectLines() {
        return String.join("\n", redirectUris);
    }

    public boolean revoked() {
        return status.equals("revoked");
    }

    public Rights rights() {
        return new Rights(scopes, capabilities);
    }
}

package io.gatehouse.common.oauth;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import java.util.List;
import java.util.UUID;

/** What an app asks of the signed-in user, as the gateway puts it to the registry. */
public record UserConsent(AppId appId, String did, Rights rights) {

    /** The user's grants that cover it. There are none unless they cover all of it. */
    public record Covering(List<UUID> grantIds) {}
}

package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.ids.AppId;
import org.jspecify.annotations.Nullable;

/** An app, as the API shows it to a user. */
public record AskingApp(
        AppId appId,
        String name,
        @Nullable String domain,
        AppStatus status,
        boolean reviewed,
        @Nullable String resembles) {

    public boolean paused() {
        return status == AppStatus.PAUSED;
    }
}

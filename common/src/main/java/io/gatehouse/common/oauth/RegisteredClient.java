package io.gatehouse.common.oauth;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import java.util.List;

/** An app as an OAuth client, as the registry tells the gateway of it. */
public record RegisteredClient(
        AppId appId, String name, AppStatus status, boolean publicClient, List<String> redirectUris, Rights rights) {

    public RedirectUris addresses() {
        return new RedirectUris(redirectUris);
    }

    /** Anyone can play a public client, and must not get by that what only an operator can give. */
    public Rights askable(Catalog catalog) {
        return publicClient ? rights.within(catalog.selfService()) : rights;
    }
}

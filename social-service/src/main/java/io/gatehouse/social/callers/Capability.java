package io.gatehouse.social.callers;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import java.util.Locale;

/** The catalog's capabilities that this service asks for. */
public enum Capability {
    COMMUNITY_READ,
    COMMUNITY_PARTICIPATE,
    COMMUNITY_WRITE,
    PROFILE_READ,
    PROFILE_WRITE,
    GRAPH_READ,
    GRAPH_WRITE,
    POST_READ,
    POST_WRITE,
    NOTIFICATION_READ,
    NOTIFICATION_WRITE,
    REPUTATION_WRITE,
    REPUTATION_CREDIT,
    MEGAPHONE_WRITE;

    void requireIn(Rights rights) {
        if (!rights.hasCapability(inCatalog())) {
            String scope =
                    inCatalog().endsWith(".read") ? "" : ", each with a scope that writes, such as resources.write";
            throw ApiException.forbidden(
                    "missing_capabilities",
                    "This needs an app that has %s, both on its key and in the user's grant%s."
                            .formatted(inCatalog(), scope));
        }
    }

    String inCatalog() {
        return name().toLowerCase(Locale.ROOT).replace('_', '.');
    }
}

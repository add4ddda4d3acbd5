package io.gatehouse.social.callers;

import java.util.Locale;

/** The catalog's capabilities that this service asks for. */
public enum Capability {
    COMMUNITY_READ,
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
    MEGAPHONE_WRITE;

    String inCatalog() {
        return name().toLowerCase(Locale.ROOT).replace('_', '.');
    }
}

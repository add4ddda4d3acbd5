package io.gatehouse.common.apps;

import com.fasterxml.jackson.annotation.JsonProperty;

/** What a member of an app's team may do. Both manage keys and webhooks. Only an owner changes the app or its team. */
public enum MemberRole {
    @JsonProperty("developer")
    DEVELOPER,
    @JsonProperty("owner")
    OWNER
}

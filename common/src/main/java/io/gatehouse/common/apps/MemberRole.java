package io.gatehouse.common.apps;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.errors.ApiException;

/** What a member of an app's team may do. Both manage keys and webhooks. Only an owner changes the app or its team. */
public enum MemberRole {
    @JsonProperty("developer")
    DEVELOPER,
    @JsonProperty("owner")
    OWNER;

    public static ApiException ownerRequired() {
        return ApiException.forbidden(
                "owner_required", "You are a developer of this app, and only an owner can do this.");
    }
}

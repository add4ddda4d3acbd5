package io.gatehouse.common.keys;

import com.fasterxml.jackson.annotation.JsonProperty;

/** Why a call that concerned an app was refused. */
public enum FailureType {
    @JsonProperty("missing_token")
    MISSING_TOKEN,
    @JsonProperty("app_not_found")
    APP_NOT_FOUND,
    /** Also an app that is paused, or still a draft; the failure's code says which. */
    @JsonProperty("app_revoked")
    APP_REVOKED,
    @JsonProperty("invalid_token")
    INVALID_TOKEN,
    @JsonProperty("missing_scopes")
    MISSING_SCOPES,
    @JsonProperty("missing_capabilities")
    MISSING_CAPABILITIES,
    @JsonProperty("missing_delegated_grant")
    MISSING_DELEGATED_GRANT
}

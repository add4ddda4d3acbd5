package io.gatehouse.common.apps;

import com.fasterxml.jackson.annotation.JsonProperty;

/** Whom a grant speaks for. Only a user's grant authorises anything; the rest are recorded and reported. */
public enum SubjectType {
    @JsonProperty("user")
    USER,
    @JsonProperty("app")
    APP,
    @JsonProperty("service")
    SERVICE,
    @JsonProperty("agent")
    AGENT
}

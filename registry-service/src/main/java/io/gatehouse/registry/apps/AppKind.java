package io.gatehouse.registry.apps;

import com.fasterxml.jackson.annotation.JsonProperty;

public enum AppKind {
    @JsonProperty("web")
    WEB,
    @JsonProperty("server")
    SERVER,
    @JsonProperty("agent")
    AGENT,
    @JsonProperty("mobile")
    MOBILE
}

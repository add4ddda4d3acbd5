package io.gatehouse.social.communities;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

public enum MemberStatus {
    @JsonProperty("pending")
    PENDING,
    @JsonProperty("active")
    ACTIVE;

    public static MemberStatus of(@Nullable String role) {
        return role == null ? PENDING : ACTIVE;
    }
}

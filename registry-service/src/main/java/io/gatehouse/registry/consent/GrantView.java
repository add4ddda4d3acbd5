package io.gatehouse.registry.consent;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.ids.AppId;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "Grant")
public record GrantView(
        @NotNull UUID grantId,
        @NotNull AppId appId,
        @NotNull String scope,
        @NotNull List<String> capabilities,
        @NotNull SubjectType subjectType,
        @NotNull String subjectId,

        @Schema(description = "The user's DID. Null for other subjects, and where only the UUID was ever given.")
        @Nullable
        String did,

        @NotNull Terms.ExecutionMode executionMode,
        @NotNull GrantStatus status,
        @Nullable UUID grantedByUserId,
        @NotNull Instant grantedAt,
        @Nullable Instant revokedAt,
        @NotNull ObjectNode metadata,
        @NotNull Instant createdAt,
        @NotNull Instant updatedAt) {

    public enum GrantStatus {
        @JsonProperty("active")
        ACTIVE,
        @JsonProperty("revoked")
        REVOKED
    }
}

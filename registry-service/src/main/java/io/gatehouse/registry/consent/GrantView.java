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
        @Schema(description = "The grant's id, which stays the same as it is widened.") @NotNull
        UUID grantId,

        @Schema(description = "The app that holds the grant.") @NotNull
        AppId appId,

        @Schema(description = "The one scope that is granted.") @NotNull
        String scope,

        @Schema(description = "The capabilities that are granted under that scope.") @NotNull
        List<String> capabilities,

        @Schema(description = "Whom it speaks for. Only a `user` grant authorises anything.") @NotNull
        SubjectType subjectType,

        @Schema(description = "The user's UUID, or the app's own name for any other subject.") @NotNull
        String subjectId,

        @Schema(description = "The user's DID. Absent for other subjects, and if only the UUID was ever given.")
        @Nullable
        String did,

        @Schema(description = "`executable` for a user's grant. Any other is only recorded: `modeled_only`.") @NotNull
        Terms.ExecutionMode executionMode,

        @Schema(description = "`revoked` once it has been withdrawn, which is final.") @NotNull
        GrantStatus status,

        @Schema(description = "The user who last gave or widened it, if one is known.") @Nullable
        UUID grantedByUserId,

        @Schema(description = "When it was last given or widened.") @NotNull
        Instant grantedAt,

        @Schema(description = "When it was withdrawn. Absent while it is active.") @Nullable
        Instant revokedAt,

        @Schema(description = "The app's own JSON, merged from its requests and the decisions on them.") @NotNull
        ObjectNode metadata,

        @Schema(description = "When it was first given.") @NotNull
        Instant createdAt,

        @Schema(description = "When it was last given, widened or withdrawn.") @NotNull
        Instant updatedAt) {

    public static final String ID_DESCRIPTION = "The `grantId`, from a list of grants.";

    public enum GrantStatus {
        @JsonProperty("active")
        ACTIVE,
        @JsonProperty("revoked")
        REVOKED
    }
}

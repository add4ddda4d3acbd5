package io.gatehouse.registry.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.registry.consent.GrantView;
import io.gatehouse.registry.consent.Terms;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A grant with the fields and the capabilities that the protocol knows. */
public record ProtocolGrant(
        @Schema(description = "The grant's id, which stays the same as it is widened.") @NotNull
        UUID grantId,

        @Schema(description = "The app that holds the grant.") @NotNull
        AppId appId,

        @Schema(description = "The one scope that is granted.") @NotNull
        String scope,

        @Schema(description = "What is granted under that scope, of the names that the protocol has.") @NotNull
        List<String> capabilities,

        @Schema(description = "Whom it speaks for. Only a `user` grant authorises anything.") @NotNull
        SubjectType subjectType,

        @Schema(description = "The user's UUID, or the app's own name for any other subject.") @NotNull
        String subjectId,

        @Schema(description = "`executable` for a user's grant. Any other is only recorded: `modeled_only`.") @NotNull
        Terms.ExecutionMode executionMode,

        @Schema(description = "`revoked` once it has been withdrawn, which is final.") @NotNull
        GrantView.GrantStatus status,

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

    static ProtocolGrant of(GrantView grant) {
        return new ProtocolGrant(
                grant.grantId(),
                grant.appId(),
                grant.scope(),
                ProtocolNames.CAPABILITIES.keep(grant.capabilities()),
                grant.subjectType(),
                grant.subjectId(),
                grant.executionMode(),
                grant.status(),
                grant.grantedByUserId(),
                grant.grantedAt(),
                grant.revokedAt(),
                grant.metadata(),
                grant.createdAt(),
                grant.updatedAt());
    }
}

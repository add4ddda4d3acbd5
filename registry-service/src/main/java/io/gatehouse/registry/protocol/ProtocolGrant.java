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
import org.jspecify.annotations.Nullable;

/** A grant with the fields and the capabilities that the protocol knows. */
public record ProtocolGrant(
        @NotNull UUID grantId,
        @NotNull AppId appId,
        @NotNull String scope,
        @NotNull List<String> capabilities,
        @NotNull SubjectType subjectType,
        @NotNull String subjectId,
        @NotNull Terms.ExecutionMode executionMode,
        @NotNull GrantView.GrantStatus status,
        @Nullable UUID grantedByUserId,
        @NotNull Instant grantedAt,
        @Nullable Instant revokedAt,
        @NotNull ObjectNode metadata,
        @NotNull Instant createdAt,
        @NotNull Instant updatedAt) {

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

package io.gatehouse.registry.consent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.ids.AppId;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "ConsentRequest")
public record ConsentView(
        @NotNull String protocolId,
        @NotNull UUID requestId,
        @NotNull AppId appId,
        @NotNull String scope,
        @NotNull List<String> capabilities,
        @NotNull SubjectType subjectType,
        @NotNull String subjectId,
        @NotNull Terms.ExecutionMode executionMode,
        @NotNull ConsentStatus status,
        @Nullable UUID requestedByUserId,
        @Nullable UUID approvedByUserId,
        @Nullable UUID rejectedByUserId,
        @Nullable UUID approvedGrantId,
        @NotNull Instant requestedAt,
        @Nullable Instant approvedAt,
        @Nullable Instant rejectedAt,
        @Nullable Instant cancelledAt,
        @Nullable Instant expiredAt,
        @NotNull ObjectNode metadata,
        @NotNull Instant createdAt,
        @NotNull Instant updatedAt) {

    public ConsentView showing(List<String> shownCapabilities, ObjectNode shownMetadata) {
        return new ConsentView(
                protocolId,
                requestId,
                appId,
                scope,
                shownCapabilities,
                subjectType,
                subjectId,
                executionMode,
                status,
                requestedByUserId,
                approvedByUserId,
                rejectedByUserId,
                approvedGrantId,
                requestedAt,
                approvedAt,
                rejectedAt,
                cancelledAt,
                expiredAt,
                shownMetadata,
                createdAt,
                updatedAt);
    }
}

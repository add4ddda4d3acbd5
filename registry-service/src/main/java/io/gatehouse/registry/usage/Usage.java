package io.gatehouse.registry.usage;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.ALWAYS;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.AuthFailure;
import io.gatehouse.common.keys.FailureType;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** How an app is doing. Only the native API gives {@code authFailures}. */
public record Usage(
        @NotNull AppId appId,
        @NotNull Instant generatedAt,
        @NotNull AppStatus appStatus,
        @NotNull List<String> issuedScopes,
        @NotNull List<String> issuedCapabilities,
        @NotNull ConsentCounts.GrantCounts grantCounts,
        @NotNull ConsentCounts.GrantSubjectCounts grantSubjectCounts,
        @NotNull DelegatedExecutionSupport delegatedExecutionSupport,
        @NotNull ConsentCounts.ConsentRequestCounts consentRequestCounts,
        @NotNull DeliveryCounts deliveryCounts,
        @NotNull QueueHealth queueHealth,
        @NotNull TokenAudit tokenAudit,
        @NotNull ConsentCounts.GrantAudit grantAudit,
        @NotNull AuthFailureCounts authFailureCounts,
        @NotNull List<AuthFailure> recentAuthFailures,
        @NotNull String latestCursor,
        @NotNull List<ObjectNode> recentEvents,
        @Nullable AuthFailures authFailures) {

    public record DelegatedExecutionSupport(
            @NotNull List<SubjectType> executableSubjectTypes,
            @NotNull List<SubjectType> modeledOnlySubjectTypes) {

        static final DelegatedExecutionSupport OURS = new DelegatedExecutionSupport(
                List.of(SubjectType.USER), List.of(SubjectType.APP, SubjectType.SERVICE, SubjectType.AGENT));
    }

    public record DeliveryCounts(long queued, long retrying, long delivered, long failed, long deadLettered) {}

    @JsonInclude(ALWAYS)
    public record QueueHealth(
            long replayableCount,
            @Schema(nullable = true) @Nullable Instant oldestQueuedAt,
            @Schema(nullable = true) @Nullable Instant oldestRetryingAt,
            @Schema(nullable = true) @Nullable Instant lastDeadLetteredAt) {}

    public record AuthFailureCounts(
            long missingToken,
            long appNotFound,
            long appRevoked,
            long invalidToken,
            long missingScopes,
            long missingCapabilities,
            long missingDelegatedGrant) {

        static AuthFailureCounts of(Map<FailureType, Long> counts) {
            return new AuthFailureCounts(
                    counts.getOrDefault(FailureType.MISSING_TOKEN, 0L),
                    counts.getOrDefault(FailureType.APP_NOT_FOUND, 0L),
                    counts.getOrDefault(FailureType.APP_REVOKED, 0L),
                    counts.getOrDefault(FailureType.INVALID_TOKEN, 0L),
                    counts.getOrDefault(FailureType.MISSING_SCOPES, 0L),
                    counts.getOrDefault(FailureType.MISSING_CAPABILITIES, 0L),
                    counts.getOrDefault(FailureType.MISSING_DELEGATED_GRANT, 0L));
        }
    }

    public record AuthFailures(
            @NotNull AuthFailureCounts counts, @NotNull List<AuthFailure> recent) {}
}

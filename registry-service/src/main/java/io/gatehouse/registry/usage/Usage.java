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
        @Schema(description = "The app's id.") @NotNull AppId appId,

        @Schema(description = "When this summary was made.") @NotNull
        Instant generatedAt,

        @Schema(description = "The app's status.") @NotNull AppStatus appStatus,

        @Schema(description = "The scopes that the app holds.") @NotNull
        List<String> issuedScopes,

        @Schema(description = "The capabilities that the app holds.") @NotNull
        List<String> issuedCapabilities,

        @Schema(description = "The app's grants, by status.") @NotNull
        ConsentCounts.GrantCounts grantCounts,

        @Schema(description = "The app's grants, revoked ones included, by the kind of subject.") @NotNull
        ConsentCounts.GrantSubjectCounts grantSubjectCounts,

        @Schema(description = "The kinds of subject that an app can act for.") @NotNull
        DelegatedExecutionSupport delegatedExecutionSupport,

        @Schema(description = "The app's consent requests, by status.") @NotNull
        ConsentCounts.ConsentRequestCounts consentRequestCounts,

        @Schema(description = "The deliveries to the app's webhooks, by status.") @NotNull
        DeliveryCounts deliveryCounts,

        @Schema(description = "What waits to be delivered, and what has failed for good.") @NotNull
        QueueHealth queueHealth,

        @Schema(description = "The age of the primary key, and when to rotate it.") @NotNull
        TokenAudit tokenAudit,

        @Schema(description = "When a grant was last given, and last revoked.") @NotNull
        ConsentCounts.GrantAudit grantAudit,

        @Schema(description = "Every call that was refused for its key, its rights or a missing grant, by kind.")
        @NotNull
        AuthFailureCounts authFailureCounts,

        @Schema(description = "The latest 50 of those calls, newest first.") @NotNull
        List<AuthFailure> recentAuthFailures,

        @Schema(description = "The cursor of the newest event in the app's event log.") @NotNull
        String latestCursor,

        @Schema(description = "The app's latest events. Empty for a key that may not read events.") @NotNull
        List<ObjectNode> recentEvents,

        @Schema(description = "authFailureCounts and recentAuthFailures together. Only the native API gives it.")
        @Nullable
        AuthFailures authFailures) {

    public record DelegatedExecutionSupport(
            @Schema(description = "Those whose grants let an app act for them.") @NotNull
            List<SubjectType> executableSubjectTypes,

            @Schema(description = "Those whose grants are recorded, and allow no action.") @NotNull
            List<SubjectType> modeledOnlySubjectTypes) {

        static final DelegatedExecutionSupport OURS = new DelegatedExecutionSupport(
                List.of(SubjectType.USER), List.of(SubjectType.APP, SubjectType.SERVICE, SubjectType.AGENT));
    }

    public record DeliveryCounts(
            @Schema(description = "Waiting for a first attempt.")
            long queued,

            @Schema(description = "Waiting for another attempt.")
            long retrying,

            @Schema(description = "Accepted by the receiver.")
            long delivered,

            @Schema(description = "Always 0: a delivery that failed is either retrying or dead-lettered.")
            long failed,

            @Schema(description = "Given up, and not tried again unless replayed.")
            long deadLettered) {}

    @JsonInclude(ALWAYS)
    public record QueueHealth(
            @Schema(description = "How many dead letters can be replayed.")
            long replayableCount,

            @Schema(
                    description =
                            "When the oldest delivery that awaits its first attempt was queued. Null if there is none.",
                    nullable = true)
            @Nullable
            Instant oldestQueuedAt,

            @Schema(
                    description = "When the oldest delivery that awaits a retry was queued. Null if there is none.",
                    nullable = true)
            @Nullable
            Instant oldestRetryingAt,

            @Schema(description = "When a delivery was last given up. Null if none was.", nullable = true) @Nullable
            Instant lastDeadLetteredAt) {}

    public record AuthFailureCounts(
            @Schema(description = "Calls that named the app and had no key.")
            long missingToken,

            @Schema(description = "Calls that named an app that does not exist, or is not the key's.")
            long appNotFound,

            @Schema(description = "Calls made while the app was revoked, paused or awaiting review.")
            long appRevoked,

            @Schema(description = "Calls with a key or token that is unknown, dead or of the wrong kind.")
            long invalidToken,

            @Schema(description = "Calls that lacked a scope, or used a route that is not open to them.")
            long missingScopes,

            @Schema(description = "Calls that lacked a capability.")
            long missingCapabilities,

            @Schema(description = "Calls for a user who has not granted what they need.")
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
            @Schema(description = "Every auth failure, by kind.") @NotNull
            AuthFailureCounts counts,

            @Schema(description = "The latest 50, newest first.") @NotNull
            List<AuthFailure> recent) {}
}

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
        @Schema(description = "Always `opensocial.app-consent-request.v1`.") @NotNull
        String protocolId,

        @Schema(description = "The id by which the request is read and answered.") @NotNull
        UUID requestId,

        @Schema(description = "The app that asks.") @NotNull AppId appId,

        @Schema(description = "The one scope that is asked for.") @NotNull
        String scope,

        @Schema(description = "The capabilities that are asked for under that scope.") @NotNull
        List<String> capabilities,

        @Schema(description = "Whom the grant would speak for. Only a `user` grant authorises anything.") @NotNull
        SubjectType subjectType,

        @Schema(description = "The user's UUID, or the app's own name for any other subject.") @NotNull
        String subjectId,

        @Schema(description = "`executable` if it asks a user. Any other grant is only recorded: `modeled_only`.")
        @NotNull
        Terms.ExecutionMode executionMode,

        @Schema(description = "`pending` until it is answered, its 7 days pass, or its app is revoked.") @NotNull
        ConsentStatus status,

        @Schema(description = "The user who asked, if the app named one.") @Nullable
        UUID requestedByUserId,

        @Schema(description = "The user who approved it, if it is approved and one is known.") @Nullable
        UUID approvedByUserId,

        @Schema(description = "The user who rejected it, if it is rejected and one is known.") @Nullable
        UUID rejectedByUserId,

        @Schema(description = "The grant that its approval made or widened.") @Nullable
        UUID approvedGrantId,

        @Schema(description = "When the app first asked.") @NotNull
        Instant requestedAt,

        @Schema(description = "When it was approved, if it was.") @Nullable
        Instant approvedAt,

        @Schema(description = "When it was rejected, if it was.") @Nullable
        Instant rejectedAt,

        @Schema(description = "When it was cancelled because its app was revoked, if it was.") @Nullable
        Instant cancelledAt,

        @Schema(description = "When its time ran out with no answer, if it did.") @Nullable
        Instant expiredAt,

        @Schema(description = "The app's own JSON. Under `/protocol` it also has the `consentUrl` for the user.")
        @NotNull
        ObjectNode metadata,

        @Schema(description = "The same as `requestedAt`.") @NotNull
        Instant createdAt,

        @Schema(description = "When it was answered or cancelled, or else `requestedAt`.") @NotNull
        Instant updatedAt) {

    public static final String ID_DESCRIPTION = "The consent request's `requestId`, which also ends its `consentUrl`.";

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

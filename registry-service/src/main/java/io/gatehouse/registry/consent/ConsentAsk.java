package io.gatehouse.registry.consent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An {@link Ask} as the native API takes it, which can also say where the user goes afterwards. */
public record ConsentAsk(
        @Schema(description = "The one scope that is asked for. The key must hold it.") @NotBlank
        String scope,

        @Schema(description = "What is asked for under that scope. With none, all that the key holds.") @Nullable
        List<String> capabilities,

        @Schema(
                description = "Only a `user` grant authorises anything."
                        + " Default: `user` if `subjectId` is a DID, and else `app`.")
        @Nullable
        SubjectType subjectType,

        @Schema(
                description = "The user's DID or UUID."
                        + " For another subject, up to 200 characters; by default the app's id.")
        @Nullable
        String subjectId,

        @Schema(description = "Recorded as who asked. It names the user if `subjectId` does not.") @Nullable
        UserId requestedByUserId,

        @Schema(description = "Names the user, if neither `subjectId` nor `requestedByUserId` does.") @Nullable
        UserId grantedByUserId,

        @Schema(description = "The app's own JSON object, of at most 64 KiB. The grant gets it too.") @Nullable
        ObjectNode metadata,

        @Schema(description = "One of the app's redirect URIs, to which the user returns after answering.") @Nullable
        String redirectUri,

        @Schema(description = "Comes back in the query of redirectUri.") @Nullable @Size(max = 1_000)
        String state) {

    Ask ask() {
        Ask given = withType(subjectType);
        return subjectType == null && given.namesDid() ? withType(SubjectType.USER) : given;
    }

    @Nullable
    ReturnAddress returnAddress() {
        if (redirectUri == null && state != null) {
            throw ApiException.invalid("state", "needs a redirectUri to come back to");
        }
        return redirectUri == null ? null : new ReturnAddress(redirectUri, state);
    }

    private Ask withType(@Nullable SubjectType type) {
        return new Ask(scope, capabilities, type, subjectId, requestedByUserId, grantedByUserId, metadata);
    }
}

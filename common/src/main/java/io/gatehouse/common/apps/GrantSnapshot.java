package io.gatehouse.common.apps;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.ids.AppId;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A grant as the registry tells others of it: the data of {@code grant.*} events, and the body of the direct call.
 * Keep a copy only if its version is higher than the one held.
 */
public record GrantSnapshot(
        @Schema(description = "The grant's id, which stays the same as it is widened or withdrawn.") @NotNull
        UUID grantId,

        @Schema(description = "Rises with each change. Of two snapshots of a grant, keep the higher.")
        long version,

        @Schema(description = "The app that holds the grant.") @NotNull
        AppId appId,

        @Schema(description = "Whom it speaks for. Only a `user` grant authorises anything.") @NotNull
        SubjectType subjectType,

        @Schema(description = "The user's UUID, or the app's own name for any other subject.") @NotNull
        String subjectId,

        @Schema(description = "The one scope that is granted.") @NotNull
        String scope,

        @Schema(description = "The capabilities that are granted under that scope.") @NotNull
        List<String> capabilities,

        @Schema(description = "False once it has been withdrawn.")
        boolean active,

        @Schema(description = "The user's DID, if they or the app gave it.")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable
        String did) {}

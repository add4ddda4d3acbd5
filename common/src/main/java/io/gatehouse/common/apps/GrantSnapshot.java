package io.gatehouse.common.apps;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.ids.AppId;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A grant as the registry tells others of it: the data of {@code grant.*} events, and the body of the direct call.
 * Keep a copy only if its version is higher than the one held.
 *
 * @param subjectId a UUID, when the subject is a user
 * @param did the user's, if they or the app gave it
 */
public record GrantSnapshot(
        @NotNull UUID grantId,
        long version,
        @NotNull AppId appId,
        @NotNull SubjectType subjectType,
        @NotNull String subjectId,
        @NotNull String scope,
        @NotNull List<String> capabilities,
        boolean active,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String did) {}

package io.gatehouse.common.apps;

import io.gatehouse.common.ids.AppId;
import java.util.List;
import java.util.UUID;

/**
 * A grant as the registry tells others of it: the data of {@code grant.*} events, and the body of the direct call.
 * Keep a copy only if its version is higher than the one held.
 *
 * @param subjectId a UUID, when the subject is a user
 */
public record GrantSnapshot(
        UUID grantId,
        long version,
        AppId appId,
        SubjectType subjectType,
        String subjectId,
        String scope,
        List<String> capabilities,
        boolean active) {}

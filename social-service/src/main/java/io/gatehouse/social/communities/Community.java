package io.gatehouse.social.communities;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A community, as one caller sees it.
 *
 * @param spaces its place in each app, by app id
 * @param collections those that its members may write
 * @param membership the caller's, if they have one
 */
public record Community(
        String did,
        String handle,
        String displayName,
        @Nullable String description,
        CommunityType type,
        Map<String, String> spaces,
        List<String> collections,
        Instant createdAt,
        @Nullable OwnMembership membership) {

    public record OwnMembership(
            MemberStatus status, @Nullable String role) {}
}

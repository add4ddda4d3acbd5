package io.gatehouse.social.members;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.communities.MemberStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A member of a community, or someone who has asked to become one and so has no role yet. */
public record Member(
        UserId userId,
        String did,
        String handle,
        MemberStatus status,
        @Nullable String role,
        Instant joinedAt) {}

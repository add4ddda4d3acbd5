package io.gatehouse.social.members;

import io.gatehouse.common.events.Change;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityEvents;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an admin decided about someone. The reason is for the community's admins alone. */
public record MemberDecision(
        String memberDid,
        Verdict verdict,
        String decidedBy,
        @Nullable String reason,
        Instant decidedAt) {

    List<Change> event(Community community) {
        Map<String, String> data = Map.of("memberDid", memberDid, verdict + "By", decidedBy);
        return verdict == Verdict.REJECTED
                ? CommunityEvents.toItsApps(community, "member." + verdict, data)
                : CommunityEvents.toEveryone(community, "member." + verdict, data);
    }
}

package io.gatehouse.social.members;

import io.gatehouse.common.events.Change;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityEvents;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What an admin decided about someone. The reason is for the community's admins alone. */
public record MemberDecision(
        @Schema(description = "The DID of the user whom it is about.")
        String memberDid,

        @Schema(description = "Whether their request was approved or rejected, or they were removed.")
        Verdict verdict,

        @Schema(description = "The DID of who decided. For the operator key or another client, the community's own.")
        String decidedBy,

        @Schema(description = "Why, if a reason was given. Only the community's admins see it.") @Nullable
        String reason,

        @Schema(description = "When it took effect.") Instant decidedAt) {

    List<Change> event(Community community, @Nullable String requestedBy) {
        Map<String, String> data = Map.of("memberDid", memberDid, verdict + "By", decidedBy);
        return verdict == Verdict.REJECTED
                ? CommunityEvents.toItsApps(community, requestedBy, "member." + verdict, data)
                : CommunityEvents.toOnlookers(community, "member." + verdict, data);
    }
}

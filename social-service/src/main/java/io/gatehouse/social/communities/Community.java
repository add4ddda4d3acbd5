package io.gatehouse.social.communities;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A community, as one caller sees it. */
public record Community(
        @Schema(description = "The DID of the community's own account, which names it in paths.")
        String did,

        @Schema(description = "That account's handle.") String handle,
        @Schema(description = "The name that people see.") String displayName,

        @Schema(description = "What the community is for, if it says.") @Nullable
        String description,

        @Schema(description = "Its rules of conduct, if it has any.") @Nullable
        String guidelines,

        @Schema(description = "The path of its picture on this platform, if it has one.") @Nullable
        String avatarUrl,

        @Schema(description = "The path of its wide picture on this platform, if it has one.") @Nullable
        String bannerUrl,

        @Schema(description = CommunityType.DESCRIPTION) CommunityType type,

        @Schema(description = "Its place in each app: the app's own reference, by app id.")
        Map<String, String> spaces,

        @Schema(description = "The NSIDs of the collections in which members may write records.")
        List<String> collections,

        @Schema(description = "Who may do what, in the collections that have a rule.")
        List<CollectionRule> collectionRules,

        @Schema(description = "When the account was made a community.")
        Instant createdAt,

        @Schema(description = "The caller's own. Absent unless they are a member or have asked to be.") @Nullable
        OwnMembership membership) {

    public Optional<CollectionRule> ruleOf(String collection) {
        return collectionRules.stream()
                .filter(rule -> rule.collection().equals(collection))
                .findFirst();
    }

    public record OwnMembership(
            @Schema(description = "`pending` while the request to join waits, and then `active`.")
            MemberStatus status,

            @Schema(description = "The name of the caller's role. Absent while the request waits.") @Nullable
            String role) {}
}

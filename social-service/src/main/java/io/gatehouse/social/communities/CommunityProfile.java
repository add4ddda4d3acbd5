package io.gatehouse.social.communities;

import io.gatehouse.social.fields.Text;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The {@code community.opensocial.profile} record. */
public record CommunityProfile(
        String displayName, @Nullable String description, CommunityType type, Instant createdAt) {
    public static final RecordKey KEY = RecordKey.self(Lexicons.PROFILE);

    public static CommunityProfile checked(
            @Nullable String displayName, @Nullable String description, CommunityType type, Instant createdAt) {
        return new CommunityProfile(
                Text.line("displayName", displayName, 64),
                Text.optional("description", description, 512),
                type,
                createdAt);
    }

    public static String leaseOf(String communityDid) {
        return communityDid + " profile";
    }
}

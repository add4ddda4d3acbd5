package io.gatehouse.social.repos;

import java.util.stream.Stream;

/** The collections that this service keeps itself. */
public final class Lexicons {
    public static final String MEMBERSHIP = "community.opensocial.membership";
    public static final String PROOF = "community.opensocial.membershipProof";
    public static final String PROFILE = "community.opensocial.profile";
    public static final String ADMINS = "community.opensocial.admins";
    public static final String ATBB_FORUM = "space.atbb.forum.forum";
    public static final String ATBB_ROLE = "space.atbb.forum.role";
    public static final String ATBB_MEMBERSHIP = "space.atbb.membership";

    private Lexicons() {}

    /** A member who could write one of these could make themselves a member or an admin. */
    public static boolean isReserved(String collection) {
        return Stream.of(MEMBERSHIP, PROOF, PROFILE, ADMINS, ATBB_FORUM, ATBB_ROLE, ATBB_MEMBERSHIP)
                .anyMatch(collection::equalsIgnoreCase);
    }
}

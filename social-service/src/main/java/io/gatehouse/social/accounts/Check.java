package io.gatehouse.social.accounts;

import io.gatehouse.social.repos.RecordKey;

/** Something of one account's that may differ from our copy. It says where to look, and never what is there. */
public record Check(String did, Kind kind, String subject) {
    public enum Kind {
        /** Its PDS, status and handle. */
        IDENTITY,
        /** Those, and all that its repository holds for us. */
        ACCOUNT,
        /** A user's membership records. */
        CLAIMS,
        /** A community's status, profile and admins, and which collections it has. */
        COMMUNITY,
        /** One page of a community's collection. */
        PAGE,
        /** A community's record, by its path. */
        RECORD,
        /** A user's membership, by the community's DID. It waits in the user's line, so that their slow PDS holds up no community. */
        MEMBER,
        /** Not a comparison: the rows that a deleted community has left. */
        PURGE
    }

    public static Check of(String did, Kind kind) {
        return new Check(did, kind, "");
    }

    public static Check ofRecord(String did, RecordKey key) {
        return new Check(did, Kind.RECORD, key.path());
    }

    public static Check ofMember(String communityDid, String memberDid) {
        return new Check(memberDid, Kind.MEMBER, communityDid);
    }
}

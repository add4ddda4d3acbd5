package io.gatehouse.system.support;

/** social-service goes on calling a PDS that has closed, at a port that another test may get next. These prevent that. */
public final class FollowedAccounts {
    private FollowedAccounts() {}

    public static void forgetThoseAt(String pds) {
        Database.sql("""
                WITH forgotten AS (DELETE FROM social.accounts WHERE pds = ? RETURNING did)
                DELETE FROM social.checks c USING forgotten f WHERE f.did IN (c.did, c.subject)""", pds);
    }

    /** For communities that were pinned to a proxy before the stack's own PDS. */
    public static void unpinFrom(String proxy) {
        String pds = Stack.shared().env("PDS_URL");
        Database.sql("UPDATE social.community_accounts SET pds = ?, pinned = false WHERE pds = ?", pds, proxy);
        Database.sql("UPDATE social.accounts SET pds = ? WHERE pds = ?", pds, proxy);
    }
}

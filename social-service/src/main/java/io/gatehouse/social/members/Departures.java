package io.gatehouse.social.members;

import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;

/**
 * Memberships that have ended here, and that the community's repository may still tell of. Until it no longer does,
 * its proof must not be taken for a new membership. A trigger notes each, for the sake of earlier releases.
 */
@Singleton
class Departures {

    private static final String THIS = " FROM departures WHERE community_did = $1 AND member_did = $2";

    private final Sql sql;
    private final Proofs proofs;
    private final Admins admins;

    Departures(Database database, Proofs proofs, Admins admins) {
        this.sql = database.sql();
        this.proofs = proofs;
        this.admins = admins;
    }

    /** Clears the repository of this person, if that is still to do. Hold the member's lease. */
    Uni<Void> settle(Community community, String memberDid) {
        return sql.first("SELECT" + THIS, row -> true, community.did(), memberDid)
                .chain(noted -> Steps.when(
                        noted.isPresent(),
                        () -> proofs.withdraw(community.did(), memberDid)
                                .chain(() -> admins.strikeOff(community, memberDid))
                                .chain(() -> sql.change("DELETE" + THIS, community.did(), memberDid))));
    }

    /** For a departure that the repository has been told of already. */
    Uni<Integer> settled(Transaction transaction, Community community, String memberDid) {
        return transaction.sql().change("DELETE" + THIS, community.did(), memberDid);
    }

    Uni<List<String>> of(Community community, int most) {
        return sql.list(
                "SELECT member_did FROM departures WHERE community_did = $1 LIMIT $2",
                row -> row.getString("member_did"),
                community.did(),
                most);
    }
}

package io.gatehouse.social.communities;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.accounts.Checks;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Deletes a community from this platform. It is gone at once, and its rows go in batches. Its repository is not touched. */
@Singleton
public class CommunityDeletion {
    private static final int BATCH = 1_000;
    private static final String SOME_ROWS =
            "DELETE FROM %1$s WHERE ctid = ANY (ARRAY(SELECT ctid FROM %1$s WHERE community_did = $1 LIMIT $2))";

    /** Members refer to roles, so they go before them. */
    private static final List<String> TABLES =
            List.of("invitations", "members", "records", "proofs", "departures", "decisions", "bans", "roles");

    private final Communities communities;
    private final CommunityUpdates updates;
    private final Checks checks;
    private final Database database;

    CommunityDeletion(Communities communities, CommunityUpdates updates, Checks checks, Database database) {
        this.communities = communities;
        this.updates = updates;
        this.checks = checks;
        this.database = database;
    }

    /** Removes one batch, and asks for another turn if there may be more. */
    public Uni<Void> purge(String did) {
        return purge(did, 0);
    }

    /** For an account that is to be a community again, which must not inherit the rows of the old one. */
    public Uni<Void> awaitPurged(String did) {
        Check purge = Check.of(did, Check.Kind.PURGE);
        return checks.holds(purge)
                .chain(waits -> Steps.when(
                        waits,
                        () -> checks.awaitTried(did, Duration.ofSeconds(5))
                                .chain(() -> checks.holds(purge))
                                .invoke(stillWaits -> {
                                    if (stillWaits) {
                                        throw ApiException.of(
                                                503,
                                                "busy",
                                                "The community is still being deleted. Try again shortly.");
                                    }
                                })));
    }

    Uni<Void> delete(CommunityAccess.Access access) {
        if (!access.permissions().reaches(Role.OWNER)) {
            throw ApiException.forbidden("missing_permission", "Only an Owner can delete a community.");
        }
        String did = access.community().did();
        return updates.changing(
                did,
                current -> database.inTransaction(transaction -> communities
                        .delete(transaction, did)
                        .chain(() -> checks.add(transaction.sql(), List.of(Check.of(did, Check.Kind.PURGE)), true))
                        .chain(() -> transaction.publish(
                                CommunityEvents.toOnlookers(current.community(), "community.deleted", Map.of())))));
    }

    private Uni<Void> purge(String did, int table) {
        return Steps.when(
                table < TABLES.size(),
                () -> database.sql()
                        .change(SOME_ROWS.formatted(TABLES.get(table)), did, BATCH)
                        .chain(deleted -> deleted < BATCH
                                ? purge(did, table + 1)
                                : checks.add(List.of(Check.of(did, Check.Kind.PURGE)), true)));
    }
}

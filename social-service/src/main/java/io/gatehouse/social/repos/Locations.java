package io.gatehouse.social.repos;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.gateway.GatewayClient;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** Where each account's repository is. */
@Singleton
public class Locations {
    /** An account that has moved is due for a check at once. */
    private static final String REMEMBER = """
            WITH listened_to AS (INSERT INTO firehoses (source) VALUES ($2) ON CONFLICT DO NOTHING)
            INSERT INTO accounts (did, pds, recheck_at) VALUES ($1, $2, now() + interval '10 minutes')
            ON CONFLICT (did) DO UPDATE SET pds = $2, recheck_at = now() WHERE accounts.pds IS DISTINCT FROM $2""";

    private static final String STILL_PINNED = """
            UPDATE community_accounts SET document_pds = coalesce(document_pds, $2) WHERE did = $1
            RETURNING document_pds = $2 AS unmoved""";

    private final Sql sql;
    private final GatewayClient gateway;
    private final AsyncCache<String, String> recent = new AsyncCache<>(10_000, pds -> Duration.ofSeconds(2));

    Locations(Database database, GatewayClient gateway) {
        this.sql = database.sql();
        this.gateway = gateway;
    }

    /** By the DID document as it is at this moment. Empty if the DID is gone. */
    public Uni<Optional<String>> afresh(String did) {
        return sql.first(
                        "SELECT pds FROM community_accounts WHERE did = $1 AND pinned",
                        row -> row.getString("pds"),
                        did)
                .chain(pinned -> pinned.map(pds -> unlessMoved(did, pds).map(Optional::of))
                        .orElseGet(() -> gateway.pdsOf(did)))
                .call(found -> Steps.when(found.isPresent(), () -> remember(did, found.orElseThrow())));
    }

    Uni<String> current(String did) {
        return afresh(did)
                .map(found -> found.orElseThrow(() -> ApiException.conflict(
                        "account_inactive", "The DID " + did + " is gone: it no longer has a document.")));
    }

    /** For reads, which come in runs. What a PDS that the account has left says must not be believed for long. */
    Uni<String> recent(String did) {
        return recent.get(did, () -> current(did));
    }

    Uni<Integer> remember(String did, String pds) {
        return sql.change(REMEMBER, did, pds).invoke(moved -> {
            if (moved > 0) {
                recent.forget(did);
            }
        });
    }

    /** An operator may have pinned a PDS because the document cannot be had, so only a change in it counts. */
    private Uni<String> unlessMoved(String did, String pinned) {
        return gateway.pdsOf(did)
                .onFailure(ApiException.class)
                .recoverWithItem(Optional.empty())
                .chain(named -> named.map(
                                pds -> sql.one(STILL_PINNED, row -> row.getBoolean("unmoved") ? pinned : pds, did, pds))
                        .orElseGet(() -> Uni.createFrom().item(pinned)));
    }
}

package io.gatehouse.social.members;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.Locale;

/** The log of admins' decisions. */
@Singleton
class MemberDecisions {
    private final Sql sql;

    MemberDecisions(Database database) {
        this.sql = database.sql();
    }

    Uni<Void> add(Transaction transaction, Community community, Membership membership, MemberDecision decision) {
        return transaction
                .sql()
                .change(
                        "INSERT INTO decisions VALUES ($1, $2, $3, $4, $5, $6, $7)",
                        community.did(),
                        Ids.next(),
                        decision.memberDid(),
                        decision.verdict(),
                        decision.decidedBy(),
                        decision.reason(),
                        decision.decidedAt())
                .chain(() -> transaction.publish(decision.event(community, membership.requestedBy())));
    }

    Uni<Page<MemberDecision>> list(Community community, PageRequest page) {
        return sql.list(
                        "SELECT * FROM decisions WHERE community_did = $1 AND id < $2 ORDER BY id DESC LIMIT $3",
                        row -> row,
                        community.did(),
                        page.before(),
                        page.rowsToRead())
                .map(rows -> Paging.of(page, rows, MemberDecisions::read));
    }

    private static MemberDecision read(Row row) {
        return new MemberDecision(
                row.getString("member_did"),
                Verdict.valueOf(row.getString("verdict").toUpperCase(Locale.ROOT)),
                row.getString("decided_by"),
                row.getString("reason"),
                Sql.instant(row, "decided_at"));
    }
}

package io.gatehouse.social.reputation;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the sums that a {@link TrustScore} is made of, so that reading one goes through no history. */
public final class TrustSources {

    private static final String ADD_KARMA = """
            INSERT INTO trust_sources (user_id, app_id, karma) VALUES ($1, $2, greatest(0, $3::int))
            ON CONFLICT (user_id, app_id) DO UPDATE SET karma = greatest(0, trust_sources.karma + $3)""";

    /** Upvotes alone establish nobody, so the members of a ring cannot lift each other, however long they wait. */
    private static final String ADD_VOTER = """
            WITH counted AS (
                INSERT INTO trusted_voters SELECT $1, user_id FROM profiles
                WHERE user_id = $2 AND created_at <= now() - interval '30 days'
                    AND EXISTS (SELECT FROM trust_sources WHERE user_id = $2 AND karma >= 10)
                ON CONFLICT DO NOTHING RETURNING user_id)
            INSERT INTO trust_sources (user_id, app_id, voters) SELECT user_id, coalesce($3, ''), 1 FROM counted
            ON CONFLICT (user_id, app_id) DO UPDATE SET voters = trust_sources.voters + 1""";

    private TrustSources() {}

    /** It counts only for an established voter, and only once. */
    public static Uni<Integer> addVoter(Transaction transaction, UserId user, @Nullable AppId app, UserId voter) {
        return transaction.sql().change(ADD_VOTER, user, voter, app);
    }

    static Uni<Integer> addKarma(Transaction transaction, UserId user, AppId app, int delta) {
        return transaction.sql().change(ADD_KARMA, user, app, delta);
    }

    static Uni<List<TrustScore.Source>> of(Sql sql, UserId user) {
        return sql.list(
                "SELECT karma, voters FROM trust_sources WHERE user_id = $1",
                row -> new TrustScore.Source(row.getLong("karma"), row.getLong("voters")),
                user);
    }
}

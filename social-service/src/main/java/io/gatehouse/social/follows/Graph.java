package io.gatehouse.social.follows;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.ws.rs.PUT;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes follows, together with what is derived from them: follower counts, and which follows are returned. */
@Singleton
public class Graph {

    private static final String PUT = """
            WITH wanted AS (
                SELECT w.user_id, w.id, w.created_at, chosen.private,
                    (NOT chosen.private)::int - coalesce((NOT held.private)::int, 0) AS gain
                FROM unnest($2::uuid[], $3::uuid[], $4::boolean[], $5::timestamptz[]) w (user_id, id, private, created_at)
                JOIN profiles USING (user_id)
                LEFT JOIN follows held ON held.follower_id = $1 AND held.followee_id = w.user_id,
                LATERAL (SELECT coalesce(w.private, held.private, false) AS private) chosen
                WHERE held.id IS NOT NULL OR EXISTS (SELECT FROM visible_profiles($6, $1) v WHERE v.user_id = w.user_id)),
            saved AS (
                INSERT INTO follows (follower_id, followee_id, id, private, created_at)
                SELECT $1, user_id, id, private, created_at FROM wanted
                ON CONFLICT (follower_id, followee_id) DO UPDATE SET private = excluded.private)
            UPDATE profiles p SET follower_count = follower_count + gain FROM wanted WHERE p.user_id = wanted.user_id
            RETURNING gain""";
    private static final String REMOVE = """
            WITH removed AS (DELETE FROM follows WHERE follower_id = $1 AND followee_id = $2 RETURNING private)
            UPDATE profiles SET follower_count = follower_count - 1 FROM removed WHERE user_id = $2 AND NOT private""";
    private static final String MARK_RETURNED = """
            UPDATE follows f SET returned = EXISTS (
                SELECT FROM follows back WHERE back.follower_id = pair.b AND back.followee_id = pair.a AND NOT back.private)
            FROM unnest($2::uuid[]) other, LATERAL (VALUES ($1::uuid, other), (other, $1::uuid)) pair (a, b)
            WHERE f.follower_id = pair.a AND f.followee_id = pair.b""";

    private final SocialSettings settings;

    /** If it does not say whether it is secret, a follow stays as it is: a second app must not make it public by accident. */
    public record Wanted(UserId followee, @Nullable Boolean secret, Instant since) {}

    Graph(SocialSettings settings) {
        this.settings = settings;
    }

    /** Passes over users whom the follower cannot see. For each of the others it gives the change in their count: -1, 0 or 1. */
    public Uni<List<Integer>> put(Transaction transaction, UserId follower, @Nullable AppId app, List<Wanted> follows) {
        Sql sql = transaction.sql();
        List<UserId> followees = follows.stream().map(Wanted::followee).toList();
        return lock(transaction, follower, followees)
                .chain(() -> sql.list(
                        PUT,
                        row -> row.getInteger("gain"),
                        follower,
                        ids(followees),
                        Sql.column(follows, UUID[]::new, each -> Ids.next()),
                        Sql.column(follows, Boolean[]::new, Wanted::secret),
                        Sql.column(follows, OffsetDateTime[]::new, Wanted::since),
                        app))
                .call(() -> sql.change(MARK_RETURNED, follower, ids(followees)))
                .call(() -> sql.one(
                                "SELECT count(*) FROM follows WHERE follower_id = $1", row -> row.getLong(0), follower)
                        .invoke(this::requireWithinLimit));
    }

    public void requireWithinLimit(long following) {
        if (following > settings.maxFollowing()) {
            throw ApiException.conflict(
                    "too_many_follows", "One user can follow at most " + settings.maxFollowing() + " others.");
        }
    }

    /** Gives the change in the followee's count. */
    Uni<Integer> remove(Transaction transaction, UserId follower, UserId followee) {
        Sql sql = transaction.sql();
        return lock(transaction, follower, List.of(followee))
                .chain(() -> sql.change(REMOVE, follower, followee))
                .call(() -> sql.change(MARK_RETURNED, follower, ids(List.of(followee))))
                .map(lost -> -lost);
    }

    private static Uni<?> lock(Transaction transaction, UserId follower, List<UserId> followees) {
        return OwnProfiles.lock(
                transaction,
                Stream.concat(Stream.of(follower), followees.stream()).toList());
    }

    private static Object ids(List<UserId> users) {
        return Sql.column(users, UUID[]::new, UserId::value);
    }
}

package io.gatehouse.social.blocks;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.follows.Following;
import io.gatehouse.social.gateway.GatewayClient;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Collection;
import java.util.List;

/** A block ends the follows between two users. The database's {@code unblocked_profiles} then hides each from the other. */
@Singleton
public class Blocks {

    private static final int MOST = 10_000;

    private static final String ADD = """
            WITH added AS (INSERT INTO blocks VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING)
            SELECT follower_id, followee_id FROM follows WHERE follower_id = $1 AND followee_id = $2
            UNION ALL SELECT follower_id, followee_id FROM follows WHERE follower_id = $2 AND followee_id = $1""";

    private static final String LIST = "SELECT * FROM blocks WHERE user_id = $1 AND id < $2 ORDER BY id DESC LIMIT $3";

    private final Profiles profiles;
    private final OwnProfiles ownProfiles;
    private final Following following;
    private final GatewayClient gateway;
    private final Sql sql;
    private final Clock clock;

    Blocks(
            Profiles profiles,
            OwnProfiles ownProfiles,
            Following following,
            GatewayClient gateway,
            Database database,
            Clock clock) {
        this.profiles = profiles;
        this.ownProfiles = ownProfiles;
        this.following = following;
        this.gateway = gateway;
        this.sql = database.sql();
        this.clock = clock;
    }

    public Uni<Page<Block>> of(UserId user, PageRequest page) {
        return sql.list(LIST, row -> row, user, page.before(), page.rowsToRead())
                .map(rows -> Paging.of(page, rows, Blocks::read));
    }

    /** The user's profile must be locked. */
    public Uni<Void> add(Transaction transaction, UserId user, Collection<Block> blocks) {
        return Steps.each(
                        blocks,
                        block -> transaction
                                .sql()
                                .list(
                                        ADD,
                                        row -> row,
                                        user,
                                        block.userId(),
                                        Ids.next(),
                                        block.did(),
                                        block.handle(),
                                        block.blockedAt())
                                .chain(follows -> Steps.each(
                                        follows,
                                        follow -> following.end(
                                                transaction,
                                                new UserId(follow.getUUID("follower_id")),
                                                new UserId(follow.getUUID("followee_id"))))))
                .call(() -> transaction
                        .sql()
                        .one("SELECT count(*) FROM blocks WHERE user_id = $1", row -> row.getLong(0), user)
                        .invoke(Blocks::requireWithinLimit));
    }

    public static void requireWithinLimit(long blocks) {
        if (blocks > MOST) {
            throw ApiException.conflict("too_many_blocks", "One user can block at most " + MOST + " others.");
        }
    }

    /** It does not ask whether the other shows a profile, so its answer does not tell. */
    Uni<Void> block(Actor actor, String name) {
        Uni<Identity> found = name.equals("me")
                ? Uni.createFrom().item(actor.user())
                : gateway.identify(name, why -> Profiles.notFound());
        return found.invoke(other -> {
                    if (other.id().equals(actor.id())) {
                        throw ApiException.badRequest("self_block", "Nobody can block themselves.");
                    }
                })
                .map(other -> new Block(other.id(), other.did(), other.handle(), clock.instant()))
                .chain(block -> ownProfiles.changingWith(
                        block.userId(),
                        actor,
                        Shown.PROFILE,
                        (transaction, own) -> add(transaction, own.id(), List.of(block))));
    }

    Uni<Integer> unblock(Actor actor, String name) {
        return profiles.resolve(name, actor)
                .chain(other ->
                        sql.change("DELETE FROM blocks WHERE user_id = $1 AND blocked_id = $2", actor.id(), other));
    }

    private static Block read(Row row) {
        return new Block(
                new UserId(row.getUUID("blocked_id")),
                row.getString("did"),
                row.getString("handle"),
                Sql.instant(row, "created_at"));
    }
}

package io.gatehouse.social.upvotes;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.notifications.Notice;
import io.gatehouse.social.notifications.Notifications;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.reputation.Badges;
import io.gatehouse.social.reputation.Ledger;
import io.gatehouse.social.reputation.TrustSources;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.timeline.Entry;
import io.gatehouse.social.timeline.EntryKind;
import io.gatehouse.social.timeline.PostEvents;
import io.gatehouse.social.timeline.Timelines;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** One vote for each user and post, counted under the locks of both the voter and the author. No voter is ever named. */
@Singleton
public class Upvotes {

    private static final String HELD =
            "SELECT stands FROM upvotes WHERE user_id = $1 AND post_id = $2 AND voter_id = $3";

    private static final String SET = """
            WITH vote AS (
                INSERT INTO upvotes VALUES ($1, $2, $3, $4)
                ON CONFLICT (user_id, post_id, voter_id) DO UPDATE SET stands = $4)
            INSERT INTO upvote_counts VALUES ($1, $2, 1)
            ON CONFLICT (user_id, post_id) DO UPDATE SET total = upvote_counts.total + CASE WHEN $4 THEN 1 ELSE -1 END
            RETURNING total""";

    private static final String BY_VOTER =
            "SELECT post_id AS id FROM upvotes WHERE voter_id = $1 AND stands AND post_id < $2 ORDER BY post_id DESC LIMIT $3";

    private final OwnProfiles profiles;
    private final Timelines timelines;
    private final Notifications notifications;
    private final Ledger ledger;
    private final Badges badges;
    private final Sql sql;

    public record UpvoteCount(
            @Schema(description = "The post's `id`.") UUID postId,

            @Schema(description = "How many users now upvote it.")
            long upvotes) {}

    Upvotes(
            OwnProfiles profiles,
            Timelines timelines,
            Notifications notifications,
            Ledger ledger,
            Badges badges,
            Database database) {
        this.profiles = profiles;
        this.timelines = timelines;
        this.notifications = notifications;
        this.ledger = ledger;
        this.badges = badges;
        this.sql = database.sql();
    }

    /** The ids of the posts that the user upvotes. */
    public Uni<Page<UUID>> by(UserId voter, PageRequest page) {
        return sql.list(BY_VOTER, row -> row, voter, page.before(), page.rowsToRead())
                .map(rows -> Paging.of(page, rows, row -> row.getUUID("id")));
    }

    Uni<UpvoteCount> set(Actor voter, UUID postId, boolean stands) {
        return profiles.requireShown(voter, Shown.KARMA)
                .chain(() -> timelines.get(postId, EntryKind.POST, voter))
                .invoke(post -> requireAllowed(voter, post))
                .chain(found -> profiles.changingWith(
                        found.authorId(),
                        voter,
                        Shown.KARMA,
                        (transaction, own) -> timelines
                                // Again, since it may have been deleted or voted on before the locks were held.
                                .get(transaction.sql(), postId, EntryKind.POST, voter)
                                .chain(post -> count(transaction, voter, post, stands))));
    }

    private static void requireAllowed(Actor voter, Entry post) {
        if (!post.mayDependOnAuthorFor(voter)) {
            throw ApiException.forbidden(
                    "anonymous_post_of_another_app",
                    "An anonymous post takes votes only in the app that made it. Refusing its author's would name them.");
        }
        if (post.authorId().equals(voter.id())) {
            throw ApiException.badRequest("own_post", "Nobody can upvote their own post.");
        }
    }

    private Uni<UpvoteCount> count(Transaction transaction, Actor voter, Entry post, boolean stands) {
        return transaction
                .sql()
                .first(HELD, row -> row.getBoolean(0), post.authorId(), post.id(), voter.id())
                .chain(held -> held.orElse(false) == stands
                        ? Uni.createFrom().item(new UpvoteCount(post.id(), post.upvotes()))
                        : transaction
                                .sql()
                                .one(
                                        SET,
                                        row -> new UpvoteCount(post.id(), row.getLong(0)),
                                        post.authorId(),
                                        post.id(),
                                        voter.id(),
                                        stands)
                                .call(count ->
                                        Steps.when(held.isEmpty(), () -> reward(transaction, voter, post, count))));
    }

    /** Karma that rose with the votes on an anonymous post would name its author, so such a post earns none. */
    private Uni<Void> reward(Transaction transaction, Actor voter, Entry post, UpvoteCount count) {
        Notice notice = Notice.ofUpvote(post.authorId(), voter.app(), post.id()).inOwnSessionOnly(post.isAnonymous());
        return PostEvents.publish(transaction, post, "post.upvoted", count)
                .chain(() -> notifications.sendUpvote(transaction, notice))
                .chain(() -> Steps.when(
                        !post.isAnonymous(),
                        () -> OwnProfiles.of(transaction, post.authorId(), voter)
                                .call(author ->
                                        TrustSources.addVoter(transaction, author.id(), voter.app(), voter.id()))
                                .call(author -> ledger.earnUpvote(transaction, author, voter.app(), voter.id())
                                        .chain(karma -> badges.awardEarned(transaction, author, voter.app(), karma)))));
    }
}

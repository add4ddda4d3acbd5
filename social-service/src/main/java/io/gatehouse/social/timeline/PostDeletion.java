package io.gatehouse.social.timeline;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.AnonymousEvents;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import org.jboss.logging.Logger;

/** Deletes a post with its megaphones, votes, notifications and events. */
@Singleton
class PostDeletion {

    private static final Logger LOG = Logger.getLogger(PostDeletion.class);

    private static final String AUTHOR = """
            SELECT user_id FROM entries WHERE id = $1 AND kind = 'post'
            UNION ALL SELECT user_id FROM anonymous_posts WHERE id = $1""";

    private static final String NEVER_RESTORE = "UPDATE deleted_posts SET as_posted = NULL WHERE id = $1";

    private final OwnProfiles profiles;
    private final Entries entries;
    private final AnonymousPosts anonymous;
    private final Timelines timelines;
    private final Database database;

    PostDeletion(
            OwnProfiles profiles, Entries entries, AnonymousPosts anonymous, Timelines timelines, Database database) {
        this.profiles = profiles;
        this.entries = entries;
        this.anonymous = anonymous;
        this.timelines = timelines;
        this.database = database;
    }

    Uni<Void> delete(Actor actor, UUID post) {
        if (!actor.operator() || actor.app() != null) {
            return deleteOwn(actor, post);
        }
        return database.sql()
                .first(AUTHOR, row -> new UserId(row.getUUID(0)), post)
                .map(found -> found.orElseThrow(EntryKind.POST::notFound))
                .chain(author -> actor.isOwnSessionOf(author) ? deleteOwn(actor, post) : remove(actor, author, post));
    }

    private Uni<Void> deleteOwn(Actor actor, UUID post) {
        return profiles.changing(
                actor,
                Shown.KARMA,
                (transaction, own) -> timelines
                        .findAnonymous(transaction.sql(), post, actor)
                        .chain(found -> {
                            if (found.isPresent()) {
                                // To any other app it is someone else's, whoever wrote it.
                                return found.get().mayDependOnAuthorFor(actor)
                                        ? deleteAnonymous(transaction, own.id(), found.get())
                                        : Uni.createFrom().failure(EntryKind.POST.notFound());
                            }
                            return own.showsProfile()
                                    ? deleteNamed(transaction, own.id(), post)
                                    : Uni.createFrom().failure(OwnProfiles.hidden());
                        }));
    }

    private Uni<Void> remove(Actor operator, UserId author, UUID post) {
        return database.inTransaction(transaction -> OwnProfiles.lock(transaction, List.of(author))
                        .chain(() -> timelines.findAnonymous(transaction.sql(), post, operator))
                        .chain(found -> found.map(entry -> deleteAnonymous(transaction, author, entry))
                                .orElseGet(() -> deleteNamed(transaction, author, post)))
                        .call(() -> transaction.sql().change(NEVER_RESTORE, post)))
                .invoke(() -> LOG.infof(
                        "The post %s was removed by %s.",
                        post, operator.isOperatorKey() ? "the operator key" : "the operator " + operator.id()));
    }

    private Uni<Void> deleteNamed(Transaction transaction, UserId author, UUID post) {
        return entries.deletePost(transaction, author, post)
                .invoke(PostDeletion::requireDeleted)
                .chain(() -> PostEvents.deletedNamed(transaction, author, post));
    }

    private Uni<Void> deleteAnonymous(Transaction transaction, UserId author, Entry post) {
        return anonymous
                .delete(transaction, author, post.id())
                .invoke(PostDeletion::requireDeleted)
                .chain(() -> transaction.publish(AnonymousEvents.ofDeletion(post.id(), post.appId())));
    }

    private static void requireDeleted(boolean deleted) {
        if (!deleted) {
            throw EntryKind.POST.notFound();
        }
    }
}

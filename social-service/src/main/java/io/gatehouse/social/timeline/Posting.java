package io.gatehouse.social.timeline;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.notifications.Broadcasts;
import io.gatehouse.social.notifications.Notice;
import io.gatehouse.social.notifications.Notifications;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Posts and activities, with the notifications and events that they cause. */
@Singleton
class Posting {
    private final OwnProfiles profiles;
    private final Entries entries;
    private final AnonymousPosts anonymousPosts;
    private final Timelines timelines;
    private final Notifications notifications;
    private final Broadcasts broadcasts;
    private final Codec codec;

    Posting(
            OwnProfiles profiles,
            Entries entries,
            AnonymousPosts anonymousPosts,
            Timelines timelines,
            Notifications notifications,
            Broadcasts broadcasts,
            Codec codec) {
        this.profiles = profiles;
        this.entries = entries;
        this.anonymousPosts = anonymousPosts;
        this.timelines = timelines;
        this.notifications = notifications;
        this.broadcasts = broadcasts;
        this.codec = codec;
    }

    Uni<Post> post(Actor actor, NewPost given) {
        NewPost content = given.checked();
        boolean anonymous = requireNonNullElse(given.anonymous(), false);
        return profiles.changing(
                        actor,
                        anonymous ? Shown.KARMA : Shown.PROFILE,
                        (transaction, own) -> (anonymous
                                        ? anonymousPosts.add(transaction, own, actor.app(), content)
                                        : entries.add(transaction, own.person(), actor.app(), EntryKind.POST, content))
                                .call(entry ->
                                        PostEvents.publish(transaction, entry, "post.created", entry.asPost(codec)))
                                .call(entry -> tellParent(transaction, actor, entry, content.replyTo())))
                .map(entry -> entry.asPost(codec));
    }

    Uni<Activity> record(Actor actor, NewActivity given) {
        NewActivity done = given.checked();
        boolean notifies = requireNonNullElse(done.notifies(), false);
        return profiles.changing(
                        actor,
                        (transaction, own) -> entries.add(
                                        transaction, own.person(), actor.app(), EntryKind.ACTIVITY, done)
                                .call(entry -> Steps.when(
                                        notifies,
                                        () -> broadcasts.add(
                                                transaction,
                                                Notice.ofActivity(own.id(), actor.app(), entry.id(), done.type())))))
                .invoke(broadcasts::committed)
                .map(entry -> entry.asActivity(codec));
    }

    /** Refuses a reply to a post that the actor cannot see. */
    private Uni<Void> tellParent(Transaction transaction, Actor actor, Entry reply, @Nullable UUID parentId) {
        if (parentId == null) {
            return Uni.createFrom().voidItem();
        }
        return timelines.get(transaction.sql(), parentId, EntryKind.POST, actor).chain(parent -> {
            UserId recipient = parent.authorId();
            Notice notice = reply.isAnonymous()
                    ? Notice.ofAnonymousReply(recipient, actor.app(), reply.id())
                    : Notice.ofReply(actor.id(), actor.app(), reply.id());
            // An anonymous reply to oneself notifies too: the one reply that did not would be known for the author's.
            return Steps.when(
                    reply.isAnonymous() || !recipient.equals(actor.id()),
                    () -> notifications.send(
                            transaction, notice.inOwnSessionOnly(parent.isAnonymous()), List.of(recipient)));
        });
    }
}

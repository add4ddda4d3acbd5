package io.gatehouse.social.timeline;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Codec;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.notifications.Broadcasts;
import io.gatehouse.social.notifications.Notice;
import io.gatehouse.social.notifications.NotificationType;
import io.gatehouse.social.notifications.Notifications;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/** Posts and activities, with the notifications and events that they cause. */
@Singleton
class Posting {
    private final OwnProfiles profiles;
    private final Entries entries;
    private final Timelines timelines;
    private final Notifications notifications;
    private final Broadcasts broadcasts;
    private final Codec codec;

    Posting(
            OwnProfiles profiles,
            Entries entries,
            Timelines timelines,
            Notifications notifications,
            Broadcasts broadcasts,
            Codec codec) {
        this.profiles = profiles;
        this.entries = entries;
        this.timelines = timelines;
        this.notifications = notifications;
        this.broadcasts = broadcasts;
        this.codec = codec;
    }

    Uni<Post> post(Actor actor, NewPost given) {
        NewPost content = given.checked();
        return profiles.changing(
                actor,
                (transaction, own) -> entries.add(transaction, own.person(), actor.app(), EntryKind.POST, content)
                        .map(entry -> entry.asPost(codec))
                        .call(post -> UserEvents.publish(
                                transaction, UserEvent.of("post.created", own.id(), Switch.ACTIVITY, post)))
                        .call(post -> tellParent(transaction, actor, post)));
    }

    Uni<Boolean> delete(Actor actor, UUID post) {
        return profiles.changing(actor, (transaction, own) -> entries.deletePost(transaction, own.id(), post))
                .invoke(deleted -> {
                    if (!deleted) {
                        throw EntryKind.POST.notFound();
                    }
                });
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
                                                new Notice(
                                                        NotificationType.ACTIVITY,
                                                        own.id(),
                                                        actor.app(),
                                                        entry.id(),
                                                        done.type())))))
                .invoke(broadcasts::committed)
                .map(entry -> entry.asActivity(codec));
    }

    /** Refuses a reply to a post that the actor cannot see. */
    private Uni<Void> tellParent(Transaction transaction, Actor actor, Post reply) {
        UUID parent = reply.replyTo();
        if (parent == null) {
            return Uni.createFrom().voidItem();
        }
        Notice notice = new Notice(NotificationType.REPLY, actor.id(), actor.app(), reply.id(), null);
        return timelines
                .get(transaction.sql(), parent, EntryKind.POST, actor)
                .map(entry -> entry.author().userId())
                .chain(author -> Steps.when(
                        !author.equals(actor.id()), () -> notifications.send(transaction, notice, List.of(author))));
    }
}

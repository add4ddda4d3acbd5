package io.gatehouse.social.follows;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.notifications.Notice;
import io.gatehouse.social.notifications.Notifications;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Following and unfollowing. Only a change that others could see is told to anyone. */
@Singleton
public class Following {

    private final Profiles profiles;
    private final OwnProfiles ownProfiles;
    private final Graph graph;
    private final Notifications notifications;
    private final Database database;
    private final Clock clock;

    private record Pair(UserId followerId, UserId followeeId) {}

    Following(
            Profiles profiles,
            OwnProfiles ownProfiles,
            Graph graph,
            Notifications notifications,
            Database database,
            Clock clock) {
        this.profiles = profiles;
        this.ownProfiles = ownProfiles;
        this.graph = graph;
        this.notifications = notifications;
        this.database = database;
        this.clock = clock;
    }

    Uni<Void> follow(Actor actor, String name, @Nullable Boolean secret) {
        return profiles.resolve("me", actor)
                .call(() -> ownProfiles.requireShown(actor, Shown.PROFILE))
                .chain(() -> profiles.resolveOrMake(name, actor))
                .invoke(followee -> {
                    if (followee.equals(actor.id())) {
                        throw ApiException.badRequest("self_follow", "Nobody can follow themselves.");
                    }
                })
                .call(followee -> profiles.requireVisible(followee, actor))
                .chain(followee -> database.inTransaction(transaction -> graph.put(
                                transaction,
                                actor.id(),
                                actor.app(),
                                List.of(new Graph.Wanted(followee, secret, clock.instant())))
                        .call(() -> OwnProfiles.requireKept(transaction, actor.id()))
                        .map(gains -> gains.stream().findFirst().orElseThrow(Profiles::notFound))
                        .chain(gain -> tell(transaction, actor.id(), actor.app(), followee, gain))));
    }

    Uni<Void> unfollow(Actor actor, String name) {
        return ownProfiles
                .requireShown(actor, Shown.PROFILE)
                .chain(() -> profiles.resolve(name, actor))
                .chain(followee -> database.inTransaction(transaction -> end(transaction, actor.id(), followee)));
    }

    /** Safe where there is no such follow. */
    public Uni<Void> end(Transaction transaction, UserId follower, UserId followee) {
        return graph.remove(transaction, follower, followee)
                .chain(gain -> tell(transaction, follower, null, followee, gain));
    }

    private Uni<Void> tell(Transaction transaction, UserId follower, @Nullable AppId app, UserId followee, int gain) {
        if (gain == 0) {
            return Uni.createFrom().voidItem();
        }
        UserEvent event = UserEvent.of(
                        gain > 0 ? "follow.created" : "follow.deleted",
                        follower,
                        Switch.FOLLOWERS,
                        new Pair(follower, followee))
                .alsoRevealing(followee, Switch.FOLLOWERS);
        return UserEvents.publish(transaction, event)
                .call(() -> gain > 0
                        ? notifications.send(transaction, Notice.ofFollow(follower, app), List.of(followee))
                        : notifications.retractFollow(transaction, follower, followee));
    }
}

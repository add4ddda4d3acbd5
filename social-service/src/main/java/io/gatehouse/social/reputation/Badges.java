package io.gatehouse.social.reputation;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.notifications.Notice;
import io.gatehouse.social.notifications.Notifications;
import io.gatehouse.social.profiles.OwnProfiles.Own;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A badge is awarded once, and kept whatever becomes of the karma that earned it. */
@Singleton
public class Badges {
    private static final int MAX_FROM_APPS = 100;

    private final Notifications notifications;
    private final SocialSettings settings;

    private record Awarded(
            UserId userId, String badge, @Nullable AppId appId) {}

    Badges(Notifications notifications, SocialSettings settings) {
        this.notifications = notifications;
        this.settings = settings;
    }

    Uni<Void> award(Transaction transaction, Own own, @Nullable AppId app, String badge) {
        if (own.badges().size() >= MAX_FROM_APPS && !own.badges().contains(badge)) {
            throw ApiException.conflict("too_many_badges", "A user can hold at most " + MAX_FROM_APPS + " badges.");
        }
        return addMissing(transaction, own, app, Stream.of(badge));
    }

    public Uni<Void> awardEarned(Transaction transaction, Own own, @Nullable AppId app, long karma) {
        return addMissing(
                transaction,
                own,
                app,
                settings.badges().stream()
                        .filter(threshold -> karma >= threshold.karma())
                        .map(SocialSettings.BadgeThreshold::badge));
    }

    private Uni<Void> addMissing(Transaction transaction, Own own, @Nullable AppId from, Stream<String> badges) {
        // Other apps hear of it, and are not told of an app in which the user goes unnamed.
        AppId app = own.showsProfile() ? from : null;
        return Multi.createFrom()
                .iterable(badges.filter(badge -> !own.badges().contains(badge))
                        .distinct()
                        .toList())
                .call(badge -> transaction
                        .sql()
                        .change(
                                "UPDATE profiles SET badges = array_append(badges, $2) WHERE user_id = $1",
                                own.id(),
                                badge)
                        .chain(() -> UserEvents.publish(
                                transaction,
                                UserEvent.of(
                                        "badge.awarded", own.id(), Switch.KARMA, new Awarded(own.id(), badge, app))))
                        .chain(() -> notifications.send(
                                transaction, Notice.ofBadge(own.id(), app, badge), List.of(own.id()))))
                .onItem()
                .ignoreAsUni();
    }
}

package io.gatehouse.social.notifications;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** An app's own messages to its user. They are counted under the user's lock, so that racing calls keep the limit. */
@Singleton
class AppNotifications {

    private static final Duration WINDOW = Duration.ofDays(1);

    private static final String SENT_SINCE = """
            SELECT created_at FROM notifications
            WHERE user_id = $1 AND app_id = $2 AND type = 'app' AND created_at > $3 ORDER BY created_at""";

    private final OwnProfiles profiles;
    private final Notifications notifications;
    private final Mutes mutes;
    private final int limit;
    private final Clock clock;

    AppNotifications(
            OwnProfiles profiles, Notifications notifications, Mutes mutes, SocialSettings settings, Clock clock) {
        this.profiles = profiles;
        this.notifications = notifications;
        this.mutes = mutes;
        this.limit = settings.appNotificationsPerDay();
        this.clock = clock;
    }

    Uni<Void> send(Actor actor, String text) {
        AppId app = actor.app();
        if (app == null) {
            throw ApiException.forbidden(
                    "forbidden", "Only an app can send a notification, to the user whom it acts for.");
        }
        return profiles.changing(
                actor,
                (transaction, own) -> mutes.requireNone(transaction, own.id(), app)
                        .chain(() -> requireWithinLimit(transaction, own.id(), app))
                        .chain(() -> notifications.send(
                                transaction, Notice.fromApp(own.id(), app, text), List.of(own.id()))));
    }

    private Uni<?> requireWithinLimit(Transaction transaction, UserId user, AppId app) {
        Instant since = clock.instant().minus(WINDOW);
        return transaction
                .sql()
                .list(SENT_SINCE, row -> Sql.instant(row, "created_at"), user, app, since)
                .invoke(sent -> {
                    if (sent.size() >= limit) {
                        throw ApiException.tooManyRequests(
                                "An app can send one user " + limit + " notifications in 24 hours.",
                                limit < 1 ? WINDOW : Duration.between(since, sent.get(sent.size() - limit)));
                    }
                });
    }
}

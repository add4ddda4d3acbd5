package io.gatehouse.social.notifications;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.Person;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Each user's notifications. */
@Singleton
public class Notifications {
    /** A recipient who has just deleted their profile is passed over. */
    private static final String ADD = """
            INSERT INTO notifications (user_id, id, type, actor_id, app_id, entry_id, detail, actor_switch, own_switch, created_at,
                post_id, own_session_only, upvotes)
            SELECT user_id, id, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, CASE WHEN $3 = 'upvote' THEN 1 END
            FROM unnest($1::uuid[], $2::uuid[]) recipient (user_id, id) JOIN profiles p USING (user_id) FOR KEY SHARE OF p
            RETURNING user_id, id""";

    private static final String JOIN_BATCH = """
            UPDATE notifications n SET upvotes = upvotes + 1 FROM profiles p
            WHERE p.user_id = $1 AND n.user_id = $1 AND n.id = (
                    SELECT id FROM notifications WHERE post_id = $2 AND user_id = $1 AND type = 'upvote' ORDER BY id DESC LIMIT 1)
                AND coalesce(n.id > CASE WHEN own_session_only THEN read_in_session_up_to ELSE read_up_to END, true)
                AND NOT n.read AND n.created_at > now() - interval '1 hour'""";

    private static final String LIST =
            "SELECT * FROM visible_notifications_of_every_type($1, $2) WHERE id < $3 ORDER BY id DESC LIMIT $4";
    private static final String READ_ALL = """
            WITH latest AS (SELECT id FROM notifications WHERE user_id = $1 ORDER BY id DESC LIMIT 1)
            UPDATE profiles SET read_up_to = latest.id,
                read_in_session_up_to = CASE WHEN $2 THEN latest.id ELSE read_in_session_up_to END
            FROM latest WHERE user_id = $1""";

    private final Sql sql;
    private final Clock clock;

    private record Created(
            UserId userId,
            UUID notificationId,
            NotificationType type,
            UserId actorId,
            @Nullable AppId appId,
            @Nullable UUID entryId,
            @Nullable String detail) {}

    Notifications(Database database, Clock clock) {
        this.sql = database.sql();
        this.clock = clock;
    }

    public Uni<Void> send(Transaction transaction, Notice notice, List<UserId> recipients) {
        NotificationType type = notice.type();
        return transaction
                .sql()
                .list(
                        ADD,
                        row -> event(notice, new UserId(row.getUUID("user_id")), row.getUUID("id")),
                        Sql.column(recipients, UUID[]::new, UserId::value),
                        Sql.column(recipients, UUID[]::new, each -> Ids.next()),
                        type,
                        notice.actor(),
                        notice.app(),
                        notice.entry(),
                        notice.detail(),
                        type.ofActor.field,
                        type.ofRecipient.field,
                        clock.instant(),
                        notice.post(),
                        notice.ownSessionOnly())
                .chain(events -> Steps.when(!notice.ownSessionOnly(), () -> UserEvents.publish(transaction, events)));
    }

    /** An upvote joins the post's last notification while that is unread, for up to an hour. The recipient must be locked. */
    public Uni<Void> sendUpvote(Transaction transaction, Notice notice) {
        return transaction
                .sql()
                .change(JOIN_BATCH, notice.actor(), notice.post())
                .chain(joined -> Steps.when(joined == 0, () -> send(transaction, notice, List.of(notice.actor()))));
    }

    /** So that following again and again leaves one notification, and a follow made private leaves none. */
    public Uni<Integer> retractFollow(Transaction transaction, UserId follower, UserId followee) {
        return transaction
                .sql()
                .change(
                        "DELETE FROM notifications WHERE user_id = $2 AND actor_id = $1 AND entry_id IS NULL AND type = 'follow'",
                        follower,
                        followee);
    }

    public Uni<Page<Notification>> list(Actor reader, PageRequest page) {
        return sql.list(LIST, row -> row, reader.app(), reader.id(), page.before(), page.rowsToRead())
                .map(rows -> Paging.of(page, rows, Notifications::read));
    }

    /** With no ids, all so far. */
    Uni<Integer> acknowledge(Actor reader, @Nullable List<UUID> ids) {
        UserId user = reader.id();
        return ids == null
                ? sql.change(READ_ALL, user, reader.app() == null)
                : sql.change(
                        "UPDATE notifications SET read = true WHERE user_id = $1 AND id = ANY ($2)",
                        user,
                        ids.toArray(UUID[]::new));
    }

    private static UserEvent event(Notice notice, UserId recipient, UUID id) {
        NotificationType type = notice.type();
        UUID about = notice.entry() == null ? notice.post() : notice.entry();
        UserId actor = isAnonymousReply(type, notice.post()) ? Person.ANONYMOUS.userId() : notice.actor();
        UserEvent event = UserEvent.of(
                        "notification.created",
                        recipient,
                        type.ofRecipient,
                        new Created(recipient, id, type, actor, notice.app(), about, notice.detail()))
                .alsoRevealing(notice.actor(), type.ofActor);
        return about == null ? event : event.erasedWith(about);
    }

    private static boolean isAnonymousReply(NotificationType type, @Nullable UUID post) {
        return type == NotificationType.REPLY && post != null;
    }

    private static Notification read(Row row) {
        NotificationType type = NotificationType.valueOf(row.getString("type").toUpperCase(Locale.ROOT));
        UUID post = row.getUUID("post_id");
        return new Notification(
                row.getUUID("id"),
                type,
                isAnonymousReply(type, post) ? Person.ANONYMOUS : Person.in(row),
                row.getString("app_id"),
                row.getString("app_name"),
                post == null ? row.getUUID("entry_id") : post,
                row.getString("detail"),
                row.getLong("upvotes"),
                row.getBoolean("read"),
                Sql.instant(row, "created_at"));
    }
}

package io.gatehouse.social.notifications;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Something to tell users of.
 *
 * @param actor the recipient, if it names nobody else
 * @param entry the actor's reply or activity
 * @param post an anonymous reply, or the post that was upvoted
 * @param detail the badge, the activity's type or the app's text
 * @param ownSessionOnly for one about the recipient's anonymous post, of which no app may hear
 */
public record Notice(
        NotificationType type,
        UserId actor,
        @Nullable AppId app,
        @Nullable UUID entry,
        @Nullable UUID post,
        @Nullable String detail,
        boolean ownSessionOnly) {

    public static Notice ofFollow(UserId follower, @Nullable AppId app) {
        return new Notice(NotificationType.FOLLOW, follower, app, null, null, null, false);
    }

    public static Notice ofReply(UserId author, @Nullable AppId app, UUID reply) {
        return new Notice(NotificationType.REPLY, author, app, reply, null, null, false);
    }

    public static Notice ofAnonymousReply(UserId recipient, @Nullable AppId app, UUID reply) {
        return new Notice(NotificationType.REPLY, recipient, app, null, reply, null, false);
    }

    public static Notice ofBadge(UserId recipient, @Nullable AppId app, String badge) {
        return new Notice(NotificationType.BADGE, recipient, app, null, null, badge, false);
    }

    public static Notice ofActivity(UserId author, @Nullable AppId app, UUID activity, String type) {
        return new Notice(NotificationType.ACTIVITY, author, app, activity, null, type, false);
    }

    public static Notice ofUpvote(UserId recipient, @Nullable AppId app, UUID post) {
        return new Notice(NotificationType.UPVOTE, recipient, app, null, post, null, false);
    }

    static Notice fromApp(UserId recipient, AppId app, String text) {
        return new Notice(NotificationType.APP, recipient, app, null, null, text, false);
    }

    public Notice inOwnSessionOnly(boolean only) {
        return new Notice(type, actor, app, entry, post, detail, only);
    }
}

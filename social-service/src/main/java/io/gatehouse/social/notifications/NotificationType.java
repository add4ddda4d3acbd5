package io.gatehouse.social.notifications;

import com.fasterxml.jackson.annotation.JsonValue;
import io.gatehouse.social.visibility.Switch;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

@Schema(
        type = SchemaType.STRING,
        enumeration = {"follow", "reply", "badge", "activity", "upvote", "app"})
public enum NotificationType {
    FOLLOW(Switch.FOLLOWERS, Switch.FOLLOWERS),
    REPLY(Switch.ACTIVITY, Switch.ACTIVITY),
    BADGE(Switch.KARMA, Switch.KARMA),
    ACTIVITY(Switch.ACTIVITY, Switch.PROFILE),
    UPVOTE(Switch.ACTIVITY, Switch.ACTIVITY),
    APP(Switch.ACTIVITY, Switch.ACTIVITY);

    /** What it reveals about the user who caused it. */
    final Switch ofActor;

    final Switch ofRecipient;

    NotificationType(Switch ofActor, Switch ofRecipient) {
        this.ofActor = ofActor;
        this.ofRecipient = ofRecipient;
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

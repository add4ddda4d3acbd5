package io.gatehouse.social.privacy;

import io.gatehouse.common.errors.ApiException;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One that is left out is not changed. In an app's switches, it follows the default. */
public record PrivacySwitches(
        @Schema(description = "False hides everything: the profile gets 404, and an app cannot post for the user.")
        @Nullable
        Boolean showProfile,

        @Schema(description = "False hides their posts, replies, activities and megaphones.") @Nullable
        Boolean showActivity,

        @Schema(description = "False hides their karma and badges.") @Nullable
        Boolean showKarma,

        @Schema(description = "False hides both counts, and every follow that they are part of.") @Nullable
        Boolean showFollowers) {
    static final PrivacySwitches ALL_ON = new PrivacySwitches(true, true, true, true);
    static final PrivacySwitches NONE = new PrivacySwitches(null, null, null, null);

    PrivacySwitches over(PrivacySwitches base) {
        return new PrivacySwitches(
                showProfile == null ? base.showProfile : showProfile,
                showActivity == null ? base.showActivity : showActivity,
                showKarma == null ? base.showKarma : showKarma,
                showFollowers == null ? base.showFollowers : showFollowers);
    }

    /** A misspelt switch must not look as if it had hidden something. */
    PrivacySwitches requireAny() {
        if (equals(NONE)) {
            throw ApiException.invalid("body", "must give showProfile, showActivity, showKarma or showFollowers");
        }
        return this;
    }
}

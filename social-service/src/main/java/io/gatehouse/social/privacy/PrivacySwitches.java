package io.gatehouse.social.privacy;

import io.gatehouse.common.errors.ApiException;
import org.jspecify.annotations.Nullable;

/** One that is left out is not changed. In an app's switches, it follows the default. */
public record PrivacySwitches(
        @Nullable Boolean showProfile,
        @Nullable Boolean showActivity,
        @Nullable Boolean showKarma,
        @Nullable Boolean showFollowers) {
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

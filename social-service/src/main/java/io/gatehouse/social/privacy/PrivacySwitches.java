package io.gatehouse.social.privacy;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.errors.ApiException;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One that is left out is not changed. In an app's switches, it follows the default. */
public record PrivacySwitches(
        @Schema(
                description =
                        "False hides all but the reputation: the profile gets 404, and an app cannot act under the user's name."
                                + " Turning it off also turns off `showKarma` and `showExpertise`, unless the same call names them.")
        @Nullable
        Boolean showProfile,

        @Schema(description = "False hides their posts, replies, activities and megaphones.") @Nullable
        Boolean showActivity,

        @Schema(
                description =
                        "False hides their karma, badges and trust score. True shows them even where the profile is hidden.")
        @Nullable
        Boolean showKarma,

        @Schema(description = "False hides both counts, and every follow that they are part of.") @Nullable
        Boolean showFollowers,

        @Schema(description = "False hides their karma by topic. True shows it even where the profile is hidden.")
        @Nullable
        Boolean showExpertise,

        @Schema(
                description =
                        "True lets guests see what the default switches show. It is off at first, and no app has its own.")
        @JsonProperty("public")
        @Nullable
        Boolean toGuests) {

    static final PrivacySwitches AT_FIRST = new PrivacySwitches(true, true, true, true, true, false);
    static final PrivacySwitches NONE = new PrivacySwitches(null, null, null, null, null, null);

    PrivacySwitches over(PrivacySwitches base) {
        return new PrivacySwitches(
                showProfile == null ? base.showProfile : showProfile,
                showActivity == null ? base.showActivity : showActivity,
                showKarma == null ? base.showKarma : showKarma,
                showFollowers == null ? base.showFollowers : showFollowers,
                showExpertise == null ? base.showExpertise : showExpertise,
                toGuests == null ? base.toGuests : toGuests);
    }

    boolean hidesProfile() {
        return Boolean.FALSE.equals(showProfile);
    }

    /** Hiding the profile hides the reputation too, as far as these switches do not name it. */
    PrivacySwitches withImplied() {
        return hidesProfile() ? over(NONE.withReputation(false, false)) : this;
    }

    PrivacySwitches withReputation(@Nullable Boolean karma, @Nullable Boolean expertise) {
        return new PrivacySwitches(showProfile, showActivity, karma, showFollowers, expertise, toGuests);
    }

    PrivacySwitches withoutPublic() {
        return new PrivacySwitches(showProfile, showActivity, showKarma, showFollowers, showExpertise, null);
    }

    /** A misspelt switch must not look as if it had hidden something. */
    PrivacySwitches requireAny() {
        if (equals(NONE)) {
            throw ApiException.invalid(
                    "body", "must give showProfile, showActivity, showKarma, showExpertise, showFollowers or public");
        }
        return this;
    }
}

package io.gatehouse.social.visibility;

/** What a user can hide. The rule itself is the database's function {@code shows}. */
public enum Switch {
    PROFILE("showProfile"),
    ACTIVITY("showActivity"),
    KARMA("showKarma"),
    EXPERTISE("showExpertise"),
    FOLLOWERS("showFollowers");

    public final String field;

    Switch(String field) {
        this.field = field;
    }
}

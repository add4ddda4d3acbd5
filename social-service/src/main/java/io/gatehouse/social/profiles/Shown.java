package io.gatehouse.social.profiles;

/** The least that a user must show an app for it to do something for them. */
public enum Shown {
    PROFILE,
    /** Or the profile. Enough for what names nobody. */
    KARMA,
    /** Or either of those above. */
    EXPERTISE
}

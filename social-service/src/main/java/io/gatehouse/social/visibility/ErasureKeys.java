package io.gatehouse.social.visibility;

import io.gatehouse.common.ids.UserId;
import java.util.UUID;

/** The keys by which the backbone's events are erased from the event log, with the user or the post that they tell of. */
public final class ErasureKeys {

    private ErasureKeys() {}

    public static String of(UserId user) {
        return "user:" + user;
    }

    public static String ofPost(UUID post) {
        return "post:" + post;
    }
}

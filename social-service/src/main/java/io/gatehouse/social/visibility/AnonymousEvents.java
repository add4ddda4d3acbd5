package io.gatehouse.social.visibility;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.events.Topic;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A user's own events would name them, so those of an anonymous post go to the app that made it, if one did. */
public final class AnonymousEvents {

    private AnonymousEvents() {}

    public static List<Change> of(UUID post, @Nullable String app, String type, Object data) {
        return toApp(post, app, type, data)
                .map(event -> event.with(Map.of(Erasure.KEYS_ATTRIBUTE, ErasureKeys.ofPost(post))))
                .toList();
    }

    /** Erases its earlier events, and tells of that. */
    public static List<Change> ofDeletion(UUID post, @Nullable String app) {
        return Stream.concat(
                        Stream.of(Erasure.ofKey(ErasureKeys.ofPost(post)).asChange()),
                        toApp(post, app, "post.deleted", new DeletedPost(post)))
                .toList();
    }

    private static Stream<Change> toApp(UUID post, @Nullable String app, String type, Object data) {
        return app == null
                ? Stream.empty()
                : Stream.of(new Change(Topic.EVENTS, type, post.toString(), "app:" + app, data));
    }
}

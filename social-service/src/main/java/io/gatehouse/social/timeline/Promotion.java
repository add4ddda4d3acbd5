package io.gatehouse.social.timeline;

import io.gatehouse.common.ids.AppId;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What a megaphone holds. A post never changes, so it is copied, and a feed needs no second look-up. */
public record Promotion(UUID postId, @Nullable String postApp, Instant postedAt, NewPost post, List<AppId> targetApps) {
    public static Promotion of(Post post, List<AppId> targetApps) {
        return new Promotion(
                post.id(),
                post.appId(),
                post.createdAt(),
                new NewPost(post.text(), post.media(), post.replyTo(), post.metadata()),
                targetApps);
    }
}

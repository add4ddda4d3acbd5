package io.gatehouse.social.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.profiles.Person;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A post. It has no {@code appId} if the user made it in their own session. */
public record Post(
        UUID id,
        Person author,
        @Nullable String appId,
        @Nullable String text,
        NewPost.@Nullable PostMedia media,
        @Nullable UUID replyTo,
        @Nullable ObjectNode metadata,
        Instant createdAt) {
    static Post of(UUID id, Person author, @Nullable String appId, NewPost content, Instant createdAt) {
        return new Post(
                id, author, appId, content.text(), content.media(), content.replyTo(), content.metadata(), createdAt);
    }
}

package io.gatehouse.social.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.profiles.Person;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "SocialActivity")
public record Activity(
        @Schema(description = "The activity's id, which is the `entryId` of its notifications.")
        UUID id,

        @Schema(description = "The user who did it.") Person author,

        @Schema(description = "The app that recorded it. Absent if the user did, in their own session.") @Nullable
        String appId,

        @Schema(description = "That app's name, if it is known.") @Nullable
        String appName,

        @Schema(description = "The app's own word for it, such as `game.won`.")
        String type,

        @Schema(description = "What was done, in words for people, if the app said.") @Nullable
        String description,

        @Schema(description = "The app's own JSON object, if it gave one.") @Nullable
        ObjectNode metadata,

        @Schema(description = "When it was recorded.") Instant createdAt) {}

package io.gatehouse.social.timeline;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.profiles.Person;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "SocialActivity")
public record Activity(
        UUID id,
        Person author,
        @Nullable String appId,
        String type,
        @Nullable String description,
        @Nullable ObjectNode metadata,
        Instant createdAt) {}

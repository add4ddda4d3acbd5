package io.gatehouse.social.timeline;

import io.gatehouse.common.ids.AppId;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A post that its author paid to put in their followers' feeds in some apps. */
public record Megaphone(UUID id, @Nullable String appId, Post post, List<AppId> targetApps, Instant createdAt) {}

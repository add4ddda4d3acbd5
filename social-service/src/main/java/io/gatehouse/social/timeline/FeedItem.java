package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Codec;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

public record FeedItem(
        @Schema(description = "Names the one other field that this item has.")
        EntryKind kind,

        @Schema(description = "The post, if `kind` is `post`.") @Nullable
        Post post,

        @Schema(description = "The activity, if `kind` is `activity`.") @Nullable
        Activity activity,

        @Schema(description = "The megaphone, if `kind` is `megaphone`.") @Nullable
        Megaphone megaphone) {
    static FeedItem of(Entry entry, Codec codec) {
        return switch (entry.kind()) {
            case POST -> new FeedItem(entry.kind(), entry.asPost(codec), null, null);
            case ACTIVITY -> new FeedItem(entry.kind(), null, entry.asActivity(codec), null);
            case MEGAPHONE -> new FeedItem(entry.kind(), null, null, entry.asMegaphone(codec));
        };
    }
}

package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Codec;
import org.jspecify.annotations.Nullable;

/** It has the one field that its kind names. */
public record FeedItem(
        EntryKind kind,
        @Nullable Post post,
        @Nullable Activity activity,
        @Nullable Megaphone megaphone) {
    static FeedItem of(Entry entry, Codec codec) {
        return switch (entry.kind()) {
            case POST -> new FeedItem(entry.kind(), entry.asPost(codec), null, null);
            case ACTIVITY -> new FeedItem(entry.kind(), null, entry.asActivity(codec), null);
            case MEGAPHONE -> new FeedItem(entry.kind(), null, null, entry.asMegaphone(codec));
        };
    }
}

package io.gatehouse.social.fields;

import io.gatehouse.common.errors.ApiException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a picture or a film is. Apps put these in their pages, so no other scheme is let through. */
public final class MediaUrls {
    public static final String UPLOADS = "/api/v1/social/media/";

    private static final Pattern ALLOWED =
            Pattern.compile("(?i:https|ipfs)://[^\\s\"<>\\\\/][^\\s\"<>\\\\]*|" + UPLOADS + "[0-9a-f]{64}");

    private MediaUrls() {}

    /** Empty for an address on another server. */
    public static Optional<String> uploadAt(String url) {
        return url.startsWith(UPLOADS) ? Optional.of(url.substring(UPLOADS.length())) : Optional.empty();
    }

    /** Null if it is blank. */
    public static @Nullable String optional(String field, @Nullable String typed) {
        String url = Text.optionalLine(field, typed, 2048);
        if (url != null && !ALLOWED.matcher(url).matches()) {
            throw ApiException.invalid(field, "must be an https:// or ipfs:// address, or the url of an upload");
        }
        return url;
    }
}

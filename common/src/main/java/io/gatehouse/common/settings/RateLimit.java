package io.gatehouse.common.settings;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** So many requests in a fixed window, which opens with the first of them. */
public record RateLimit(
        @Schema(description = "How many requests one window admits, for all the app's keys together.")
        int maxRequests,

        @Schema(description = "The window's length in milliseconds. It opens with its first request.")
        long windowMs) {}

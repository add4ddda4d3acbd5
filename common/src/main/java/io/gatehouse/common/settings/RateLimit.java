package io.gatehouse.common.settings;

/** So many requests in a fixed window, which opens with the first of them. */
public record RateLimit(int maxRequests, long windowMs) {}

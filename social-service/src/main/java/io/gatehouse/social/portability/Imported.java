package io.gatehouse.social.portability;

/**
 * What an import added.
 *
 * @param followsSkipped those of users who have no profile here
 */
public record Imported(int posts, int media, int follows, int followsSkipped) {}

package io.gatehouse.social.visibility;

import java.util.UUID;

/** The data of {@code post.deleted}. */
public record DeletedPost(UUID postId) {}

package io.gatehouse.social.follows;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;

/** A follow, as its follower exports it. */
public record Edge(String did, @JsonProperty("private") boolean secret, Instant followedAt) {}

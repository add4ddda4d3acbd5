package io.gatehouse.common.events;

/** Where a topic ends. Its id changes when it is made anew, and its offsets start again. */
public record TopicEnd(String topicId, Offsets offsets) {}

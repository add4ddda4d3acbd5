package io.gatehouse.webhook.protocol;

public record ProtocolWorkers(long waiting, long active, long delayed, long completed, long failed) {}

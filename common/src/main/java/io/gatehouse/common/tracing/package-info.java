/** OpenTelemetry spans that follow a request through the outbox and Kafka to its delivery. */
package io.gatehouse.common.tracing;

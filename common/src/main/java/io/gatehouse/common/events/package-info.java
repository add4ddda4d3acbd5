/** Events on their way to Kafka: the outbox, its relay, the topics, and how far each is behind. */
package io.gatehouse.common.events;

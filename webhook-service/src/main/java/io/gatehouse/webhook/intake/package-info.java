/** Takes events from Kafka and from HTTP, and sets aside those that cannot be used. */
package io.gatehouse.webhook.intake;

/** What a published event may be. The gateway and webhook-service hold one to the same rules, by HTTP or on Kafka. */
package io.gatehouse.common.publishing;

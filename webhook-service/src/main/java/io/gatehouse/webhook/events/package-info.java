/** The event log, and the fan-out of each event to the webhooks that may see it. */
package io.gatehouse.webhook.events;

/** Leases due deliveries in turn, signs and sends them, and records the results. */
package io.gatehouse.webhook.delivery;

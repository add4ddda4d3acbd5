/** Counts of deliveries over time, and the backlogs. */
package io.gatehouse.webhook.stats;

/** Erases events from the log, and then their deliveries, in bounded steps. */
package io.gatehouse.webhook.erasure;

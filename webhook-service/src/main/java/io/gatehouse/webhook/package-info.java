/** Subscriptions, the event log and delivery. An event crosses {@code intake}, {@code events} and {@code delivery}. */
package io.gatehouse.webhook;

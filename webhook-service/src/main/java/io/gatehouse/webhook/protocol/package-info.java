/** The same webhooks, deliveries and events in the shapes of {@code /protocol}. */
package io.gatehouse.webhook.protocol;

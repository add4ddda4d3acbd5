/** Making and changing webhooks. */
package io.gatehouse.webhook.subscriptions;

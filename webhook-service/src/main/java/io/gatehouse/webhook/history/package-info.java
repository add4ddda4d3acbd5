/** Reading and replaying deliveries. */
package io.gatehouse.webhook.history;

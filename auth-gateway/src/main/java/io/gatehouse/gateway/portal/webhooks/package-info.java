/** The pages of an app's webhooks and their deliveries. */
package io.gatehouse.gateway.portal.webhooks;

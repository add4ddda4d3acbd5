/** The settings of delivery. */
package io.gatehouse.webhook.settings;

/** Mail to an app's alert addresses, about its webhooks and keys. */
package io.gatehouse.webhook.alerts;

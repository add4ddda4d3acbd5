/** This service's versioned copies of apps and grants. */
package io.gatehouse.webhook.apps;

/** The key check: one Redis call gives a key's decision and counts the request against its rate limit. What the keys did is reported in the background. */
package io.gatehouse.gateway.keycheck;

/** The key check: one Redis call gives a key's decision and counts the request against its rate limit. */
package io.gatehouse.gateway.keycheck;

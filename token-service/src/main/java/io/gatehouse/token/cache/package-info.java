/** Writes decisions and fences to Redis, where the gateways read them. */
package io.gatehouse.token.cache;

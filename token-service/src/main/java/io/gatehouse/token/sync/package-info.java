/** Applies the registry's changes, which come both by a call and by Kafka. */
package io.gatehouse.token.sync;

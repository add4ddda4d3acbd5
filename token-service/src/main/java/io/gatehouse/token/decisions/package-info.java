/** Decides on a key from PostgreSQL, when a gateway asks. */
package io.gatehouse.token.decisions;

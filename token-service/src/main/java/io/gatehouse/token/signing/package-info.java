/** The keys that sign JWTs, and their rotation. */
package io.gatehouse.token.signing;

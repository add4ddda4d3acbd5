/** The {@code Idempotency-Key} header: a write that is repeated gets its first answer, and is not made again. */
package io.gatehouse.gateway.idempotency;

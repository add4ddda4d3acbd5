/** Small tools for asynchronous work: a background task, a cache, and work that outlives its caller. */
package io.gatehouse.common.async;

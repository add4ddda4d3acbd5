/** Work of any size, done in bounded steps: stored jobs that take turns, and the pruning of old rows. */
package io.gatehouse.common.jobs;

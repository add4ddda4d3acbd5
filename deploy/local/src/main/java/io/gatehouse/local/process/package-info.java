/** Starts, restarts and stops a stack's processes. */
package io.gatehouse.local.process;

/** Connects tests to a running local stack. */
package io.gatehouse.testing;

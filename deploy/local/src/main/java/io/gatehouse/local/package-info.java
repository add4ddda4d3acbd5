/** The launcher, which runs the real product and its stores as processes on one machine. */
package io.gatehouse.local;

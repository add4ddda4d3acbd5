/** {@code gatehouse events}: publishes an event. */
package io.gatehouse.cli.events;

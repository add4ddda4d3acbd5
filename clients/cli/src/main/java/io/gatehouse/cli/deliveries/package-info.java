/** {@code gatehouse deliveries}: lists, replays and recovers deliveries. */
package io.gatehouse.cli.deliveries;

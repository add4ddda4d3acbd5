/** Inviting people to an app's team, and their joining and leaving it. */
package io.gatehouse.registry.members;

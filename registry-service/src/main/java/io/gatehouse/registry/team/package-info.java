/** An app's team, and the rules by which it changes. */
package io.gatehouse.registry.team;

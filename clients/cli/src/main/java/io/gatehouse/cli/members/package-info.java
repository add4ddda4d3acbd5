/** The commands for an app's team. */
package io.gatehouse.cli.members;

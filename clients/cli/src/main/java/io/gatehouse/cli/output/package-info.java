/** Prints answers for people or for scripts. */
package io.gatehouse.cli.output;

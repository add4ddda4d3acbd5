/** The operator's command line, for any platform. Each command has a package. */
package io.gatehouse.cli;

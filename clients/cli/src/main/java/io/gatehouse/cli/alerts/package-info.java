/** The {@code alerts} command. */
package io.gatehouse.cli.alerts;

/** {@code gatehouse apps}: registers, reviews and inspects apps. */
package io.gatehouse.cli.apps;

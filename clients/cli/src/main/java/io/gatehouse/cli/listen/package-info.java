/** {@code gatehouse listen}: prints an app's deliveries as they arrive. */
package io.gatehouse.cli.listen;

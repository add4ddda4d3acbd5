/** The same apps and grants in the shapes of {@code /protocol}. */
package io.gatehouse.registry.protocol;

/** The commands {@code up}, {@code down}, {@code status} and {@code logs}. */
package io.gatehouse.local.stack;

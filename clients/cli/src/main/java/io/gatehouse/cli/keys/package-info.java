/** {@code gatehouse keys}: lists, makes, rotates and revokes keys. */
package io.gatehouse.cli.keys;

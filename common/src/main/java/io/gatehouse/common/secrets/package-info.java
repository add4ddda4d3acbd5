/** Secrets that print masked, and their encryption under a ring of keys. */
package io.gatehouse.common.secrets;

/** Keeps others' copies of apps and grants true: the reconciler, the recovery from a restore, and whole lists. */
package io.gatehouse.registry.copies;

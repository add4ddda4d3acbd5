/** Merges the parts of an app's audit log. */
package io.gatehouse.registry.audit;

/** Registering, reviewing, revoking and reactivating an app. */
package io.gatehouse.registry.lifecycle;

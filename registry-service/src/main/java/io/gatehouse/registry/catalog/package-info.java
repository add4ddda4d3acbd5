/** Serves the catalog of rights and event types. */
package io.gatehouse.registry.catalog;

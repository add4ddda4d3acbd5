/** The rules for an app's name, addresses and metadata. */
package io.gatehouse.registry.fields;

/** An app's usage summary, composed from three services. */
package io.gatehouse.registry.usage;

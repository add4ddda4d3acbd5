/** The pages on which an operator reviews apps and watches the queues. */
package io.gatehouse.gateway.portal.operators;

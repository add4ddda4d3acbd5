/** The one rule for the names in a request: another spelling counts, a near miss is refused, the rest is reported. */
package io.gatehouse.common.input;

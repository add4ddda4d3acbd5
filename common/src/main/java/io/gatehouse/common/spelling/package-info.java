/** Tells another spelling of a name, and a slip of the hand, from another name. */
package io.gatehouse.common.spelling;

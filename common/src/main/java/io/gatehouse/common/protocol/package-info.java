/** The closed lists and the envelope of the OpenSocial protocol. */
package io.gatehouse.common.protocol;

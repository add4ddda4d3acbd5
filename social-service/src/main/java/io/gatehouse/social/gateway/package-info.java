/** Calls to the gateway's internal port. */
package io.gatehouse.social.gateway;

/** The pages for users, partners and operators. */
package io.gatehouse.gateway.portal;

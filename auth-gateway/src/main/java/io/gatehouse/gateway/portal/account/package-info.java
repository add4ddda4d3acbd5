/** The pages of a user: sign-in, consent, connected apps and devices. */
package io.gatehouse.gateway.portal.account;

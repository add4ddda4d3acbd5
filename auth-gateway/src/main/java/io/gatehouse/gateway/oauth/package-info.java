/** The OAuth 2.0 endpoints at which apps and services get, check and revoke tokens. */
package io.gatehouse.gateway.oauth;

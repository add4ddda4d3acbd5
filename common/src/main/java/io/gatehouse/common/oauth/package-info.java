/** What the gateway, the registry and token-service share of the authorization code flow. */
package io.gatehouse.common.oauth;

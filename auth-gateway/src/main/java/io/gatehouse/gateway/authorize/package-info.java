/** The browser's half of the authorization code flow: from an app's request to the user's return. */
package io.gatehouse.gateway.authorize;

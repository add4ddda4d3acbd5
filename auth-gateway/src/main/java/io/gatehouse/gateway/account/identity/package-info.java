/** Resolves handles and DIDs, and calls the servers that they name. */
package io.gatehouse.gateway.account.identity;

/** Lets a platform team's service look up an account, and call a user's PDS without holding their tokens. */
package io.gatehouse.gateway.account.xrpc;

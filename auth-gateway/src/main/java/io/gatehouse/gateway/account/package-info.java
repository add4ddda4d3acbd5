/** A user's own account: finding it on the network, signing in with it, its sessions, and calls to its PDS. */
package io.gatehouse.gateway.account;

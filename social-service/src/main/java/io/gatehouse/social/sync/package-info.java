/** Follows the network: hints from its event streams, checks at the source, and a slow re-check of everything. */
package io.gatehouse.social.sync;

/** The reference PDS, for signing in with no network. */
package io.gatehouse.local.pds;

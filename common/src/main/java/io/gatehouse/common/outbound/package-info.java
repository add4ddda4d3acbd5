/** The one HTTP client for addresses that a partner or a user can choose. It checks the address that it connects to. */
package io.gatehouse.common.outbound;

/** What all the portal's pages share. A page reads and writes only through the public API, as its visitor. */
package io.gatehouse.gateway.portal.page;
